// Splits delimited text into rows, one at a time, with the line on which each begins. csv-parse would do the same,
// but takes a quarter of the browser bundle's budget.

import { InputError } from "../../model/public/errors.js";

/** Return false to stop. */
export type RowVisitor = (cells: string[], line: number) => boolean | void;

/** The cells of a row that has quotes in it, and where the row ends, which may be on a later line. */
function splitQuoted(text: string, start: number, delimiter: string): { cells: string[]; end: number } | undefined {
  const plain = new RegExp(`[^${delimiter}\\n]*`, "y");
  const cells: string[] = [];
  for (let at = start; ; at++) {
    let cell = "";
    let open = at;
    while (text[open] === " ") open++;
    if (text[open] === '"') {
      let close = text.indexOf('"', open + 1);
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close < 0) return undefined;
      cell = text.slice(open + 1, close).replaceAll('""', '"');
      at = close + 1;
    }
    plain.lastIndex = at;
    const rest = plain.exec(text)?.[0] ?? "";
    // Text after a quote that spans lines means that a stray quote has swallowed rows.
    if (rest.trim() && cell.includes("\n")) return undefined;
    cells.push(cell + rest);
    at += rest.length;
    if (text[at] !== delimiter) return { cells, end: at };
  }
}

/** `text` has `\n` line ends. Quotes in a line that begins with `#` are only text. */
export function scanRows(text: string, delimiter: string, name: string, visit: RowVisitor): void {
  for (let start = 0, line = 1; start < text.length; line++) {
    let end = text.indexOf("\n", start);
    if (end < 0) end = text.length;
    const row = text.slice(start, end);
    const first = line;
    let cells: string[];
    if (row.includes('"')) {
      const quoted = row[0] === "#" ? { cells: [row], end } : splitQuoted(text, start, delimiter);
      if (!quoted)
        throw new InputError(`${name}, line ${line}`, "a quotation mark is never closed. Close or remove it.");
      if (quoted.end > end) line += text.slice(end, quoted.end).split("\n").length - 1;
      ({ cells, end } = quoted);
    } else cells = row.split(delimiter);
    if (visit(cells, first) === false) return;
    start = end + 1;
  }
}
