// Results go to standard output; notices and progress go to standard error.
import { printable } from "../model/words.js";

export function print(lines: readonly string[]): void {
  process.stdout.write(`${lines.map(printable).join("\n")}\n`);
}

export function tell(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

export function tellNotices(notices: readonly string[]): void {
  for (const notice of notices) tell(notice.startsWith("Warning: ") ? notice : `Note: ${notice}`);
}

/** Prints a result as JSON or as text. Typed arrays are left out of the JSON: they are what `--out` is for. */
export function present<Result extends { notices?: string[] }>(
  result: Result,
  json: boolean | undefined,
  text: () => string[],
): void {
  tellNotices(result.notices ?? []);
  const plain = (_: string, value: unknown): unknown => (ArrayBuffer.isView(value) ? undefined : value);
  if (!json) return print(text());
  // JSON escapes the control characters of ASCII itself.
  process.stdout.write(`${JSON.stringify(result, plain, 2).replace(/[\x7f-\uffff]+/g, printable)}\n`);
}

/** The first `textColumns` columns align left, and the numbers after them right. */
export function table(rows: readonly (readonly string[])[], textColumns = 1): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, i) => Math.max(...cells.map((row) => row[i].length)));
  const pad = (cell: string, i: number): string =>
    i < textColumns ? cell.padEnd(widths[i]) : cell.padStart(widths[i]);
  return cells.map((row) => row.map(pad).join("  ").trimEnd());
}
