import { checkSize, MOST } from "../../model/checks/sizes.js";
import { show, suggest } from "../../model/helpers/words.js";
import { InputError, messageOf } from "../../model/public/errors.js";
// A sheet of an xlsx workbook as CSV text, a line for each of its rows.
import { DAY } from "../../model/time/clock.js";
import { findTable } from "../table/text-to-table.js";
import { beginsWith } from "./bytes-to-text.js";

export interface WorkbookOptions {
  /** The file's name, for messages. */
  name?: string;
  /** Needed where several sheets hold tables. */
  sheet?: string;
}

export const isWorkbook = (bytes: Uint8Array): boolean => beginsWith(bytes, "PK\x03\x04");

/** From the calendar that begins in 1900 to the one that begins in 1904. */
const TO_1904 = 1462 * DAY;

function cellText(cell: unknown, shift: number): string {
  if (cell instanceof Date) {
    const time = new Date(Math.round(cell.getTime() / 1000) * 1000);
    if (Number.isNaN(time.getTime())) return "invalid date";
    // A time of day is a date on the sheet's day zero, and 24:00 is on day one.
    const sinceZero = [Date.UTC(1899, 11, 30), Date.UTC(1904, 0, 1)]
      .map((zero) => time.getTime() - zero)
      .find((ms) => ms >= 0 && ms <= DAY);
    if (sinceZero === undefined) return new Date(time.getTime() + shift).toISOString().slice(0, 19);
    return sinceZero === DAY ? "24:00" : time.toISOString().slice(11, 19);
  }
  // With an exponent, 1.125 cannot pass for a thousand.
  if (typeof cell === "number" || typeof cell === "boolean")
    return String(cell).replace(/^-?[1-9]\d{0,2}\.\d{3}$/, "$&e0");
  return typeof cell === "string" ? `"${cell.replace(/\s/g, " ").replaceAll('"', '""')}"` : "";
}

function holdsTable(text: string): boolean {
  try {
    return findTable(text, "").columns.length > 0;
  } catch {
    return false;
  }
}

/** The parser takes memory for the whole of a sheet's range, however little of it is filled. */
function checkRanges(files: Record<string, Uint8Array>, name: string): void {
  let cells = 0;
  for (const [path, bytes] of Object.entries(files)) {
    if (!/sheet[^/]*\.xml$/.test(path)) continue;
    let [rows, columns] = [0, 0];
    for (const [, letters, row] of new TextDecoder().decode(bytes).matchAll(/ r=["']([A-Z]*)(\d+)["'](?![^>]*\/>)/g)) {
      rows = Math.max(rows, Number(row));
      columns = Math.max(
        columns,
        letters.split("").reduce((index, letter) => 26 * index + letter.charCodeAt(0) - 64, 0),
      );
    }
    cells += rows * columns;
  }
  checkSize(name, cells, MOST.workbookCells, "cells", "Save the sheet as CSV.");
}

async function readSheets(
  bytes: Uint8Array,
  name: string,
): Promise<{ sheet: string; hidden: boolean; text: string; rows: number }[]> {
  const [{ unzipSync }, { default: readWorkbook }] = await Promise.all([
    import("fflate"),
    import("read-excel-file/universal"),
  ]);
  try {
    let unpacked = 0;
    const measure = ({ originalSize }: { originalSize: number }): boolean => ((unpacked += originalSize), false);
    unzipSync(bytes, { filter: measure });
    checkSize(name, unpacked, MOST.workbookBytes, "bytes, unpacked,", "Save the sheet as CSV.");
    const files = unzipSync(bytes);
    checkRanges(files, name);
    // The library overlooks two things: which sheets are hidden, and this spelling of the 1904 calendar.
    const contents = new TextDecoder().decode(files["xl/workbook.xml"]);
    const shift = /date1904=["']true/.test(contents) ? TO_1904 : 0;
    const hidden = [...contents.matchAll(/<(?:\w+:)?sheet\s[^>]*>/g)].map(([tag]) =>
      /state=["'](very)?hidden/i.test(tag),
    );
    const sheets = await readWorkbook(new Uint8Array(bytes).buffer);
    return sheets.map(({ sheet, data }, i) => ({
      sheet,
      hidden: hidden[i],
      rows: data.length,
      text: data.map((row) => row.map((cell) => cellText(cell, shift)).join()).join("\n"),
    }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      name,
      `it cannot be read as an xlsx workbook (${messageOf(error).slice(0, 100)}). Save it again, as xlsx or CSV.`,
    );
  }
}

/** Turns an xlsx workbook into CSV text for `readTrace`. The xlsx library loads on the first call. */
export async function workbookToCsv(
  bytes: Uint8Array,
  { name = "workbook", sheet }: WorkbookOptions = {},
): Promise<string> {
  const sheets = await readSheets(bytes, name);
  if (sheets.length === 1) return sheets[0].text;
  if (sheet !== undefined) {
    const chosen = sheets.find((each) => each.sheet === sheet);
    if (chosen) return chosen.text;
    throw new InputError(
      name,
      `it has no sheet ${show(sheet)}. ${suggest(
        sheet,
        sheets.map((each) => each.sheet),
      )}`,
    );
  }
  // Notes and summaries are short beside the data.
  const tables = sheets.filter(({ hidden, text }) => !hidden && holdsTable(text));
  const long = tables.filter(({ rows }) => 20 * rows >= Math.max(...tables.map((other) => other.rows)));
  if (long.length <= 1) return long[0]?.text ?? "";
  throw new InputError(
    name,
    `several sheets hold tables: ${long.map((each) => show(each.sheet)).join(", ")}. Choose one, as in --sheet ${show(long[0].sheet)}.`,
  );
}
