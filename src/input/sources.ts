import * as v from "valibot";
import { check, expected, numberIn, record, text } from "../model/checks/schema.js";
// Sorts out where each series comes from, and reads each file once.
import { checkTariff } from "../model/checks/tariff.js";
import { show } from "../model/helpers/words.js";
import { InputError } from "../model/public/errors.js";
import type { FileData, ReadOptions, Source, SourceName, Tariff } from "../model/public/reading.js";
import { SERIES, SERIES_KEYS, type SeriesKey } from "../model/public/trace.js";
import { flagOf, SOURCE_NAMES, sourceOf, SOURCES } from "./options.js";
import { readClean } from "./series/clean-csv-to-series.js";
import { type FileSeries, readColumns } from "./series/table-to-series.js";
import { listHeaders, namedColumn, soleColumn, traceColumns } from "./table/headers-to-columns.js";
import { type Column, findTable } from "./table/text-to-table.js";
import { decode } from "./text/bytes-to-text.js";
import { parseJson } from "./text/text-to-json.js";
import { findTimeLayout } from "./time/table-to-time-columns.js";

export interface Gathered {
  files: FileSeries[];
  constants: { key: SeriesKey; value: number }[];
  tariffs: { key: SeriesKey; name: string; tariff: Tariff }[];
}

interface FileRequest {
  name: string;
  data: FileData;
  wanted: { key: SeriesKey; column?: string }[];
}

/** The options that have no say in how a file is read. */
const AFTER_READING = ["name", "slotMinutes", "from", "to", "fill"];

export const isFileData = (value: unknown): value is FileData =>
  typeof value === "string" || value instanceof Uint8Array;
const fileSchema = record({
  data: v.custom<FileData>(isFileData, expected("text or bytes")),
  name: v.optional(text()),
  column: v.optional(text()),
});

/** `rest` is given for the main trace: the series to look for by their headers, and those that must be found. */
function readFile(
  request: FileRequest,
  content: string,
  options: ReadOptions,
  notices: string[],
  rest?: { keys: SeriesKey[]; required: SeriesKey[] },
): FileSeries[] {
  const { name } = request;
  const table = findTable(content, name);
  const layout = findTimeLayout(table);
  const free = table.columns.filter((column) => !layout.columns.includes(column));
  const chosen = request.wanted.map(({ key, column }): [SeriesKey, Column] => [
    key,
    column ? namedColumn(table.columns, column, name) : soleColumn(free, key, name),
  ]);
  const unclaimed = (): Column[] => free.filter((column) => !chosen.some(([, other]) => other === column));
  if (rest) {
    if (!table.hasHeader && chosen.length === 0)
      throw new InputError(
        name,
        'it has no header. Add one, such as "time,load_kw,price_per_kwh", or name its columns by number, as in --load "#2".',
      );
    const found = traceColumns(unclaimed(), rest.keys, rest.required, name);
    const renamed = found.filter(([key, { header }]) => header.toLowerCase() !== SERIES[key].column);
    if (renamed.length > 0)
      notices.push(
        `${name}: read ${renamed.map(([key, { header }]) => `${show(header)} as ${SERIES[key].column}`).join(", ")}.`,
      );
    chosen.push(...found);
    const unused = unclaimed().filter(({ kind }) => kind === "number");
    if (chosen.length === 0)
      throw new InputError(
        name,
        `no series was found among ${listHeaders(table.columns)}. Name a column, as in --load "#COLUMN".`,
      );
    if (unused.length > 0) notices.push(`${name}: not used: ${listHeaders(unused)}.`);
  }
  const timeLike = table.columns.find(
    ({ header, kind }) => kind === "text" && /^(time|date|datetime|timestamp)$/i.test(header),
  );
  if (timeLike && !(layout.date ?? layout.day ?? layout.serial)) layout.date = timeLike;
  const names = chosen.flatMap(([key]) => sourceOf(key) ?? []);
  const timezone =
    names.map((source) => options[`${source}Timezone`]).find((zone) => zone !== undefined) ??
    layout.zone ??
    options.timezone;
  const label = /\b(?:A?[ECMP][SD]T|[CE]ET|MEZ)\b/.exec(layout.date?.header ?? "")?.[0];
  const timezoneFlag = `--${flagOf(chosen[0][0]) ?? "load"}-timezone`;
  if (label && timezone !== undefined && timezone === options.timezone) {
    notices.push(
      `${name}: its times are labelled ${label}, and are read in ${timezone}. If they keep ${label} all year, give its offset with ${timezoneFlag}.`,
    );
  }
  const stamps = names.map((source) => options[`${source}Stamps`]).find((side) => side !== undefined) ?? options.stamps;
  const typical = names.some((source) => options.typical?.includes(source));
  return readColumns(table, layout, chosen, { ...options, timezone, typical, stamps, timezoneFlag }, notices);
}

function listSources(options: ReadOptions, name: SourceName): readonly Source[] {
  const given = options[name];
  const sources = given === undefined ? [] : Array.isArray(given) ? (given as Source[]) : [given as Source];
  if (sources.length > 1 && SERIES[SOURCES[name]].quantity === "price")
    throw new InputError(name, "it is given more than once. Give one source of prices.");
  return sources;
}

/** Reads every source. `required` are the series that the main trace must have if nothing else gives them. */
export function gather(
  data: FileData | undefined,
  options: ReadOptions,
  required: SeriesKey[],
  notices: string[],
): Gathered {
  const gathered: Gathered = { files: [], constants: [], tariffs: [] };
  const main: FileRequest | undefined =
    data === undefined ? undefined : { name: options.name ?? "trace", data, wanted: [] };
  const others: FileRequest[] = [];
  const given = SOURCE_NAMES.filter((name) => listSources(options, name).length > 0);
  for (const name of given) {
    const key = SOURCES[name];
    for (const source of listSources(options, name)) {
      if (typeof source === "number")
        gathered.constants.push({ key, value: check(numberIn(SERIES[key].min, SERIES[key].max), source, name) });
      else if (typeof source === "string") {
        if (!/^#./.test(source))
          throw new InputError(
            name,
            `expected a number, "#COLUMN", or a file as { data, column }, got ${show(source)}.`,
          );
        if (!main)
          throw new InputError(
            name,
            `${show(source)} is a column of the main trace, and there is none. Put the file's name before the "#".`,
          );
        main.wanted.push({ key, column: source.slice(1) });
      } else if (source && typeof source === "object" && "periods" in source)
        gathered.tariffs.push({ key, name, tariff: checkTariff(source, name) });
      else {
        const file = check(fileSchema, source, name);
        const request =
          others.find((other) => other.data === file.data) ??
          others[others.push({ name: file.name ?? name, data: file.data, wanted: [] }) - 1];
        request.wanted.push({ key, column: file.column });
      }
    }
  }
  // A series from elsewhere does not go with the main trace's forecast of it.
  const replaced = (key: SeriesKey): boolean =>
    given.some(
      (name) =>
        SOURCES[name] === key || (SOURCES[name] === key.replace("Forecast", "") && typeof options[name] !== "string"),
    );
  const keys = SERIES_KEYS.filter((key) => !replaced(key));
  const missing = required.find((key) => keys.includes(key));
  if (!main && missing)
    throw new InputError(
      sourceOf(missing) ?? "trace",
      `it is missing. Give --${flagOf(missing)} a file or a constant, or give a trace that has ${SERIES[missing].column}.`,
    );
  if (main) {
    const content = decode(main.data, main.name);
    const plain = Object.entries(options).every(
      ([option, value]) => value === undefined || AFTER_READING.includes(option),
    );
    const clean = plain ? readClean(content, main.name) : undefined;
    const complete = clean && required.every((key) => clean.some((series) => series.key === key));
    gathered.files.push(...(complete ? clean : readFile(main, content, options, notices, { keys, required })));
  }
  for (const request of others) {
    const { name, wanted } = request;
    const content = decode(request.data, name);
    if (!/^\s*\{/.test(content.slice(0, 1000))) gathered.files.push(...readFile(request, content, options, notices));
    else
      gathered.tariffs.push(
        ...wanted.map(({ key }) => ({ key, name, tariff: checkTariff(parseJson(content, name), `${name}: tariff`) })),
      );
  }
  const misplaced = gathered.tariffs.find(({ key }) => SERIES[key].quantity !== "price");
  if (misplaced)
    throw new InputError(misplaced.name, "a tariff gives only prices. Give a table or a constant for power.");
  return gathered;
}
