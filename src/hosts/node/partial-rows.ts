// Reads back the rows of an unfinished sweep, up to the first that a kill cut short.

import { createReadStream } from "node:fs";
import { csvLine } from "../../output/csv/csv.js";
import { cellCount, cellValues } from "../../study/sweep/axes.js";
import { ADDED_COLUMNS, columnsOf, type Row } from "../../study/sweep/rows.js";
import type { Study } from "../../study/sweep/study.js";

async function* wholeLines(path: string): AsyncGenerator<string> {
  let rest = "";
  for await (const piece of createReadStream(path, "utf8")) {
    const lines = (rest + String(piece)).split("\n");
    rest = lines.pop() ?? "";
    yield* lines;
  }
}

/** The row on this line, if it is exactly what would be written for this cell. */
function parseRow(study: Study, line: string, cell: number, columns: readonly string[]): Row | undefined {
  const values = cellValues(study.axes, cell);
  const isText = (i: number): boolean => /^(optimum_kind|problem)$/.test(columns[values.length + i]);
  const results = line
    .split(",")
    .slice(values.length)
    .map((field, i) => (field === "" ? null : isText(i) ? field : Number(field)));
  const row = [...values, ...results];
  return row.length === columns.length && csvLine(row) === `${line}\n` ? row : undefined;
}

/** Rows of earlier releases lack the last columns. Those are empty, or follow from the others where the optimum is exact. */
export async function* partialRows(path: string, study: Study): AsyncGenerator<Row> {
  const all = columnsOf(study.axes);
  let [heading, cell] = ["", 0];
  let columns: string[] | undefined;
  for await (const line of wholeLines(path)) {
    if (!columns) {
      heading += `${line}\n`;
      columns = [all, ...ADDED_COLUMNS.map((added) => all.slice(0, -added))].find(
        (names) => csvLine(names) === heading,
      );
      if (!columns && !csvLine(all).startsWith(heading)) return;
      continue;
    }
    const row = cell < cellCount(study.axes) ? parseRow(study, line, cell++, columns) : undefined;
    if (!row) return;
    const whole = all.map((_, i) => row[i] ?? null);
    if (columns !== all && whole[all.lastIndexOf("optimum_kind")] === "exact")
      whole[all.lastIndexOf("share_of_best")] = whole[all.lastIndexOf("share_of_optimum")];
    yield whole;
  }
}
