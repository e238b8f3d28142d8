// The worksheets of an xlsx workbook as CSV text, a line for each row.

import { unzipSync } from "fflate";
import { checkSize, MOST } from "../../model/checks/sizes.js";
import { InputError, messageOf } from "../../model/public/errors.js";
import { DAY } from "../../model/time/clock.js";
import { walkXml, type XmlVisitor } from "./xml-to-elements.js";

export interface Sheet {
  name: string;
  hidden: boolean;
  text: string;
  rows: number;
}

interface Book {
  strings: string[];
  /** For each style of cell, whether it shows a number as a time. */
  showsTime: boolean[];
  /** The day that the workbook counts from. */
  dayZero: number;
  /** Counts the cells of a sheet's range against the limit. */
  checkCells(cells: number): void;
}

const DAY_ZERO = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
const TIME_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];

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

function cellText(value: string, type: string | undefined, style: number, book: Book): string {
  if (value === "" || type === "e") return "";
  if (type === "s") return book.strings[Number(value)] ?? "";
  if (type === "d") return isoText(value.trim());
  if (type === "b") return String(value === "1");
  const number = type === undefined || type === "n" ? Number(value) : NaN;
  if (Number.isNaN(number)) return quoted(value);
  if (book.showsTime[style]) return timeText(number * DAY, book.dayZero);
  // With an exponent, 1.125 cannot pass for a thousand.
  return String(number).replace(/^-?[1-9]\d{0,2}\.\d{3}$/, "$&e0");
}

/** Gathers the text of each `element` from its runs, without the guides to pronunciation. */
function textsOf(element: string, take: (text: string) => void): Required<XmlVisitor>["close"] {
  let [whole, lastRun] = ["", 0];
  return (name, text) => {
    if (name === "t" || name === "v") [whole, lastRun] = [whole + text, whole.length];
    else if (name === "rPh") whole = whole.slice(0, lastRun);
    else if (name === element) {
      take(whole);
      whole = "";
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
  const closeCell = textsOf("c", (value) => {
    const text = cellText(value, type, style, book);
    if (text === "") return;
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

function timeStyles(xml: Uint8Array): boolean[] {
  const codes = new Map<number, string>();
  const styles: number[] = [];
  let inCells = false;
  walkXml(xml, {
    open(name, attributes) {
      const { numFmtId, formatCode = "" } = attributes();
      if (name === "numFmt" && styles.length === 0) codes.set(Number(numFmtId), formatCode);
      else if (name === "cellXfs") inCells = true;
      else if (name === "xf" && inCells) styles.push(Number(numFmtId));
    },
    close: (name) => (inCells &&= name !== "cellXfs"),
  });
  return styles.map((id) => {
    const code = codes
      .get(id)
      ?.slice(0, 255)
      .replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, "");
    return code === undefined
      ? TIME_FORMATS.some(([from, to]) => id >= from && id <= to)
      : /[ymdhs]/i.test(code) && !/#|(?<![s.,0])[.,]?0/i.test(code);
  });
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
  const part = (target = ""): Uint8Array => {
    const wanted = (target.startsWith("/") ? target.slice(1) : `xl/${target}`).toLowerCase();
    const path = paths.find((each) => each.replaceAll("\\", "/").toLowerCase() === wanted);
    if (path === undefined) throw new Error(`it has no ${wanted}`);
    return unzipSync(bytes, { filter: (file) => file.name === path })[path];
  };
  const contents = elements(part("workbook.xml"), "sheet", "workbookPr");
  const links = elements(part("_rels/workbook.xml.rels"), "Relationship");
  const linked = (kind: string): Uint8Array | undefined => {
    const listed = paths.includes(`xl/${kind}.xml`) ? `${kind}.xml` : undefined;
    const target =
      listed ??
      links.find(({ Type, Target }) => Type?.endsWith(`/${kind}`) && !Target?.endsWith(`${kind}.xml`))?.Target;
    return target === undefined ? undefined : part(target);
  };
  const [strings, styles] = [linked("sharedStrings"), linked("styles")];
  let cells = 0;
  const book: Book = {
    strings: [],
    showsTime: styles ? timeStyles(styles) : [],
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
