import { checkSize, MOST } from "../../model/checks/sizes.js";
import { plural, show } from "../../model/helpers/words.js";
// Walks a table's rows of data, past comments, empty rows, repeated headers and a footer.
import { InputError } from "../../model/public/errors.js";
import { scanRows } from "./text-to-rows.js";
import { isComment, kindOf, type Table } from "./text-to-table.js";

const TOTALS = /^((grand |sub-?)?totals?|sum(me)?|gesamt\w*|average|avg|mean|min(imum)?|max(imum)?)\b/i;

/** `key` is the column by which a row of data is known: its time, or else a number. Returns notices. */
export function scanBody(table: Table, key: number, visit: (cells: string[], line: number) => void): string[] {
  const { name, columns } = table;
  const byTime = columns[key].kind !== "number";
  const skipped: number[] = [];
  /** A line that is harmless after the table, and a fault within it. */
  let stray: { line: number; text: string } | undefined;
  let emptyLines: number[] = [];
  let count = 0;

  /** Deals with a row that may not be data, and says whether it was not. */
  function passOver(raw: string[], line: number): boolean {
    const cells = raw.map((cell) => cell.trim());
    const lead = cells.find((cell) => cell !== "");
    if (lead === undefined) return emptyLines.push(line) > 0;
    if (isComment(lead) || (table.hasHeader && cells[key] === columns[key].header)) return true;
    const kind = kindOf(cells[key] ?? "");
    if (byTime && kind !== "text" && kind !== "blank") return false;
    if (cells.some((cell, i) => TOTALS.test(cell) && !columns[i]?.samples.slice(0, -1).includes(cell)))
      return skipped.push(line) > 0;
    const isProse = kindOf(lead) === "text" && !/^\d/.test(lead) && !columns[0].samples.slice(0, -1).includes(lead);
    if (!isProse || (columns.length === 1 && !lead.includes(" "))) return false;
    // As many numbers as a row has make it a row, whatever is wrong with it.
    if (
      !lead.endsWith(":") &&
      cells.length >= columns.length &&
      cells.filter((cell) => kindOf(cell) === "number").length >= Math.max(1, columns.length - 1)
    )
      return false;
    stray ??= { line, text: lead };
    return skipped.push(line) > 0;
  }

  scanRows(table.text, table.delimiter, name, (cells, line) => {
    if (line < table.firstLine) return;
    const digits = cells[key]?.charCodeAt(0) <= 57 && cells[key].charCodeAt(0) >= 48;
    if (!(digits && (key === 0 || byTime)) && passOver(cells, line)) return;
    if (stray)
      throw new InputError(
        `${name}, line ${stray.line}`,
        `${show(stray.text)} stands among the rows of data. Correct or remove the line.`,
      );
    if (cells.length > columns.length && cells.slice(columns.length).some((cell) => cell.trim() !== "")) {
      const mend = 'Name every column, and put quotes around numbers with commas, as in "1,250".';
      throw new InputError(
        `${name}, line ${line}`,
        `it has ${cells.length} cells, but the table has ${plural(columns.length, "column")}. ${mend}`,
      );
    }
    if (emptyLines.length > 0) {
      // In a single column, an empty line is a missing reading.
      if (columns.length === 1 && count > 0) for (const empty of emptyLines) visit([""], empty);
      emptyLines = [];
    }
    if (++count > MOST.slots) checkSize(name, count, MOST.slots, "rows", "Use a shorter period or longer slots.");
    visit(cells, line);
  });
  if (count === 0) throw new InputError(name, "it has no rows of data. Give a row per slot.");
  return skipped.length > 0
    ? [`${name}: left out ${plural(skipped.length, "line")} of totals or notes, from line ${skipped[0]}.`]
    : [];
}
