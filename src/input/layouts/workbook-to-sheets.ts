// The worksheets of an xlsx workbook as CSV text, a line for each row.

import { unzipSync } from "fflate";
import { checkSize, MOST } from "../../model/checks/sizes.js";
import { InputError, messageOf } from "../../model/public/errors.js";
import { DAY } from "../../model/time/clock.js";
import { spaced } from "../table/header-to-unit.js";
import { isTimeHeader } from "../time/table-to-time-columns.js";
import { type Format, formatsIn, PLAIN } from "./styles-to-formats.js";
import { walkXml, type XmlVisitor } from "./xml-to-elements.js";

export interface Sheet {
  name: string;
  hidden: boolean;
  text: string;
  rows: number;
}

interface Book {
  strings: string[];
  formats: Format[];
  /** The day that the workbook counts from. */
  dayZero: number;
  /** Counts the cells of a sheet's range against the limit. */
  checkCells(cells: number): void;
}

const DAY_ZERO = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
function quoted(text: string): string {
  const plain = text.replace(/_x000[9AD]_|\s/g, " ").trim();
  return plain && `"${plain.replaceAll('"', '""')}"`;
}

/** A time of day is a time on day zero, and 24:00 is on day one. */
function timeText(sinceZero: number, dayZero: number): string {
  const ms = Math.round(sinceZero / 1000) * 1000;
  const time = new Date(dayZero + ms);
  if (Number.isNaN(time.getTime())) return "invalid date";
  return ms === DAY ? "24:00" : time.toISOString().slice(ms >= 0 && ms < DAY ? 11 : 0, 19);
}

/** A sheet has no zones: a "Z" is only the habit of the program that wrote it. */
function isoText(text: string): string {
  const span = /^P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/.exec(text);
  const [days, hours, minutes, seconds] = [1, 2, 3, 4].map((part) => Number(span?.[part] ?? 0));
  if (span) return timeText((((days * 24 + hours) * 60 + minutes) * 60 + seconds) * 1000, 0);
  const [, date = "1899-12-30", clock = "00:00", rest] =
    /^(\d{4}-\d\d-\d\d)?T?(\d\d:[\d:.]+)?Z?(.*)$/s.exec(text) ?? [];
  if (rest) return quoted(text);
  const isDayZero = /^(1899-12-31|1904-01-01)$/.test(date) && /[1-9]/.test(clock);
  return timeText(Date.parse(`${isDayZero ? "1899-12-30" : date}T${clock}Z`) - DAY_ZERO[1900], DAY_ZERO[1900]);
}

function cellText(value: string, type: string | undefined, style: number, book: Book, isUnderTime: boolean): string {
  if (value === "" || type === "e") return "";
  if (type === "s") return book.strings[Number(value)] ?? "";
  if (type === "d") return isoText(value.trim());
  if (type === "b") return String(value === "1");
  const number = type === undefined || type === "n" ? Number(value) : NaN;
  if (Number.isNaN(number)) return quoted(value);
  const { showsTime, unit, divisor } = book.formats[style] ?? PLAIN;
  // Later steps take a plain day number to count from 1900.
  const isSerial = isUnderTime && book.dayZero !== DAY_ZERO[1900] && number >= 20_000 && number < 100_000;
  if (showsTime || isSerial) return timeText(number * DAY, book.dayZero);
  // With an exponent, 1.125 cannot pass for a thousand.
  return String(number / divisor).replace(/^-?[1-9]\d{0,2}\.\d{3}$/, "$&e0") + (unit && ` ${unit}`);
}

/** Gathers the text of each `element` from its runs, without the guides to pronunciation. */
function textsOf(element: string, take: (text: string) => void): Required<XmlVisitor>["close"] {
  let [whole, lastRun, value] = ["", 0, ""];
  return (name, text) => {
    if (name === "v") value = text;
    else if (name === "t") [whole, lastRun] = [whole + text, whole.length];
    else if (name === "rPh") whole = whole.slice(0, lastRun);
    else if (name === element) {
      // An inline string may have a value too.
      take(whole || value);
      whole = value = "";
    }
  };
}

function columnOf(address: string): number {
  let column = 0;
  for (let i = 0; address.charCodeAt(i) >= 65; i++) column = 26 * column + (address.charCodeAt(i) & 31);
  return column - 1;
}

/** A row or a cell without an address follows the one before. */
function readSheet(xml: Uint8Array, book: Book): { text: string; rows: number; cells: number } {
  const lines: string[] = [];
  const widths: number[] = [];
  let [row, column, width, style] = [-1, -1, 0, 0];
  let type: string | undefined;
  let cells: string[] = [];
  const timeColumns = new Set<number>();
  const closeCell = textsOf("c", (value) => {
    const text = cellText(value, type, style, book, timeColumns.has(column));
    if (text === "") return;
    if (text[0] === '"' && row < 1000 && isTimeHeader(spaced(text.slice(1, -1)))) timeColumns.add(column);
    width = Math.max(width, column + 1);
    book.checkCells((row + 1) * width);
    cells[column] = text;
  });
  walkXml(xml, {
    open(name, attributes) {
      if (name === "row") [row, column, cells] = [(Number(attributes().r) || row + 2) - 1, -1, []];
      if (name !== "c") return;
      const { r, s, t } = attributes();
      [column, style, type] = [r ? columnOf(r) : column + 1, Number(s ?? 0), t];
    },
    close(name, text) {
      if (name !== "row") closeCell(name, text);
      else if (cells.length > 0) [lines[row], widths[row]] = [cells.join(), cells.length];
    },
  });
  const text = Array.from(
    lines,
    (line: string | undefined, at) => (line ?? "") + ",".repeat(width - (widths[at] ?? 1)),
  ).join("\n");
  return { text, rows: lines.length, cells: lines.length * width };
}

function elements(xml: Uint8Array, ...names: string[]): Partial<Record<string, string>>[] {
  const found: Partial<Record<string, string>>[] = [];
  walkXml(xml, { open: (name, attributes) => names.includes(name) && found.push(attributes()) });
  return found;
}

function unpack(bytes: Uint8Array, name: string): Sheet[] {
  const paths: string[] = [];
  let size = 0;
  unzipSync(bytes, { filter: (file) => (paths.push(file.name), (size += file.originalSize), false) });
  checkSize(name, size, MOST.workbookBytes, "bytes, unpacked,", "Save the sheet as CSV.");
  const pathOf = (wanted: string): string | undefined =>
    paths.find((each) => each.replaceAll("\\", "/").replace(/^\//, "").toLowerCase() === wanted.toLowerCase());
  const open = (wanted: string): Uint8Array => {
    const path = pathOf(wanted);
    if (path === undefined) throw new Error(`it has no ${wanted}`);
    return unzipSync(bytes, { filter: (file) => file.name === path })[path];
  };
  const resolve = (target: string, base: string): string =>
    decodeURI(new URL(target, `file:///${base}`).pathname.slice(1));
  const roots = pathOf("_rels/.rels") ? elements(open("_rels/.rels"), "Relationship") : [];
  const named = resolve(roots.find(({ Type }) => Type?.endsWith("/officeDocument"))?.Target ?? "", "");
  const main = pathOf(named) ? named : "xl/workbook.xml";
  const part = (target: string): Uint8Array => open(resolve(target, main));
  const contents = elements(open(main), "sheet", "workbookPr");
  const links = elements(open(main.replace(/[^/]*$/, "_rels/$&.rels")), "Relationship");
  const linked = (kind: string): Uint8Array | undefined => {
    const targets = [links.find(({ Type }) => Type?.endsWith(`/${kind}`))?.Target, `${kind}.xml`];
    const target = targets.find((each) => each !== undefined && pathOf(resolve(each, main)));
    return target === undefined ? undefined : part(target);
  };
  const [strings, styles] = [linked("sharedStrings"), linked("styles")];
  let cells = 0;
  const book: Book = {
    strings: [],
    formats: styles ? formatsIn(styles) : [],
    dayZero: DAY_ZERO[contents.some(({ date1904 }) => date1904 === "1" || date1904 === "true") ? 1904 : 1900],
    checkCells: (more) => checkSize(name, cells + more, MOST.workbookCells, "cells", "Save the sheet as CSV."),
  };
  if (strings) walkXml(strings, { close: textsOf("si", (text) => book.strings.push(quoted(text))) });
  const unread = new Map(
    links.filter(({ Type }) => Type?.endsWith("/worksheet")).map(({ Id, Target }) => [Id, Target]),
  );
  const seen = new Set<string>();
  return contents.flatMap(({ id, name: title = "", state = "" }) => {
    const target = unread.get(id);
    if (target === undefined || seen.has(target)) return [];
    seen.add(target);
    const { text, rows, cells: own } = readSheet(part(target), book);
    cells += own;
    return { name: title, hidden: /hidden/i.test(state), text, rows };
  });
}

export function readSheets(bytes: Uint8Array, name: string): Sheet[] {
  try {
    return unpack(bytes, name);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      name,
      `it cannot be read as an xlsx workbook (${messageOf(error).slice(0, 100)}). Save it again, as xlsx or CSV.`,
    );
  }
}
