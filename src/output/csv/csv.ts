// Writes CSV that a spreadsheet opens as data.

import { printable } from "../../model/helpers/words.js";

export type Cell = string | number | null;

/** Text that begins like a formula gets an apostrophe, which spreadsheets take to mean "this is text". */
function defuse(text: string): string {
  return /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
}

function formatCell(cell: Cell): string {
  if (typeof cell !== "string") return cell === null ? "" : String(cell);
  const text = defuse(printable(cell));
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLine(cells: readonly Cell[]): string {
  return `${cells.map(formatCell).join(",")}\n`;
}

export interface CsvColumn {
  header: string;
  cell(row: number): Cell;
}

/** The text in pieces, since a large table does not fit in one string. */
export function* csvPieces(columns: readonly CsvColumn[], rows: number): Generator<string> {
  let piece = csvLine(columns.map(({ header }) => header));
  for (let row = 0; row < rows; row++) {
    piece += csvLine(columns.map((column) => column.cell(row)));
    if (piece.length < 1 << 16) continue;
    yield piece;
    piece = "";
  }
  yield piece;
}
