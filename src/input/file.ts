// One file to its series: find its table, choose the columns and the rows, and read them.

import { show } from "../model/helpers/words.js";
import { InputError } from "../model/public/errors.js";
import type { FileData, ReadOptions } from "../model/public/reading.js";
import { SERIES, type SeriesKey } from "../model/public/trace.js";
import { DAY } from "../model/time/clock.js";
import { isGreenButton, isInputError, needed, nem12Delimiter, type Readers } from "./on-demand.js";
import { flagOf, sourceOf } from "./options.js";
import type { FileSeries } from "./series/file-series.js";
import { readColumns } from "./series/table-to-series.js";
import { listHeaders, namedColumn, soleColumn, traceColumns } from "./table/headers-to-columns.js";
import { type Condition, conditionsOf, rowsWith } from "./table/table-to-one-series.js";
import { findDayRows } from "./table/text-to-day-rows.js";
import { type Column, findTable, kindOf, type Table } from "./table/text-to-table.js";
import { withTitleDates } from "./table/titles-to-dates.js";
import { isWorkbook } from "./text/bytes-to-text.js";
import { findTimeLayout, timeOfDayIn } from "./time/table-to-time-columns.js";

export interface FileRequest {
  name: string;
  /** Bytes are those of a workbook or of Green Button XML, which is too large to hold twice. */
  data: FileData;
  wanted: { key: SeriesKey; column?: string }[];
  /** For the main trace: the series to look for by their headers, and those that must be found. */
  rest?: { keys: SeriesKey[]; required: SeriesKey[] };
}

type Choice = [SeriesKey, Column];

export function tableIn({ name, data, wanted }: FileRequest, readers: Readers | undefined): Table {
  if (typeof data !== "string" || isGreenButton(data))
    return needed(readers, name, "Green Button XML").greenButtonToTable(data, name);
  const delimiter = nem12Delimiter(data);
  if (delimiter) return needed(readers, name, "in NEM12").nem12ToTable(data, delimiter, name);
  const days = findDayRows(data, name);
  if (days) return needed(readers, name, "a table with a row per day").unfoldDays(days);
  const table = findTable(data, name);
  const time = timeOfDayIn(table);
  if (!time) return table;
  const dates = table.columns.filter(({ header }) => /^(date|stamp)$/.test(kindOf(header)));
  return dates.length > 1 && !wanted.some(({ column }) => column)
    ? needed(readers, name, "a table with a column per day").unfoldDayColumns(table, time, dates)
    : withTitleDates(table, time);
}

/** Adds the series that the headers of a main trace name. */
function withRest(
  table: Table,
  free: Column[],
  named: Choice[],
  rest: Required<FileRequest>["rest"],
  notices: string[],
): Choice[] {
  const { name } = table;
  if (!table.hasHeader && named.length === 0)
    throw new InputError(
      name,
      'it has no header. Add one, such as "time,load_kw,price_per_kwh", or name its columns by number, as in --load "#2".',
    );
  const besides = (choices: Choice[]): Column[] =>
    free.filter((column) => !choices.some(([, other]) => other === column));
  const sole: Choice[] =
    table.readings !== undefined && named.length === 0 && rest.keys.includes("loadKw")
      ? [["loadKw", soleColumn(free, "loadKw", name, "")]]
      : [];
  const keys = rest.keys.filter((key) => key !== sole[0]?.[0]);
  // One column may be both what is paid and what is earned.
  const taken = [...named, ...sole].filter(
    ([key, { header }]) => key !== "exportPricePerKwh" || header !== SERIES.pricePerKwh.column,
  );
  const found = [...sole, ...traceColumns(besides(taken), keys, rest.required, name)];
  const renamed = found.filter(([key, { header }]) => header.toLowerCase() !== SERIES[key].column);
  if (renamed.length > 0)
    notices.push(
      `${name}: read ${renamed.map(([key, { header }]) => `${show(header)} as ${SERIES[key].column}`).join(", ")}.`,
    );
  const chosen = [...named, ...found];
  if (chosen.length === 0)
    throw new InputError(
      name,
      `no series was found among ${listHeaders(table.columns)}. Name a column, as in --load "#COLUMN".`,
    );
  const unused = besides(chosen).filter(({ kind }) => kind === "number");
  if (unused.length > 0) notices.push(`${name}: not used: ${listHeaders(unused)}.`);
  return chosen;
}

/** Those that may hold a series. */
export function valueColumns(table: Table): Column[] {
  const { columns, readings } = table;
  const times = findTimeLayout(table).columns;
  return readings === undefined ? columns.filter((column) => !times.includes(column)) : columns.slice(readings);
}

function chooseColumns(table: Table, { wanted, rest }: FileRequest, options: ReadOptions, notices: string[]): Choice[] {
  const { name, columns, readings } = table;
  const conditions = wanted.flatMap(({ key }) => conditionsOf(table, key, options));
  const free = valueColumns(table).filter((column) => !conditions.some((each) => each.column === column));
  const named = wanted.map(({ key, column }): Choice => {
    if (!column) return [key, soleColumn(free, key, name)];
    if (readings === undefined) return [key, namedColumn(columns, column, name)];
    if (free.length > 1 || column === free[0].header) return [key, namedColumn(free, column, name)];
    const flag = `--${flagOf(key)}`;
    throw new InputError(
      name,
      `its readings form one series, so ${show(column)} cannot be chosen. Give ${flag} the file without a column. If it holds several meters, add ${flag}-where.`,
    );
  });
  return rest ? withRest(table, free, named, rest, notices) : named;
}

function readChosen(table: Table, chosen: Choice[], options: ReadOptions, notices: string[]): FileSeries[] {
  const layout = findTimeLayout(table);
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
  const flag = flagOf(chosen[0][0]) ?? "load";
  if (label && timezone !== undefined && timezone === options.timezone) {
    notices.push(
      `${table.name}: its times are labelled ${label}, and are read in ${timezone}. If they keep ${label} all year, give its offset with --${flag}-timezone.`,
    );
  }
  const stamps = names.map((source) => options[`${source}Stamps`]).find((side) => side !== undefined) ?? options.stamps;
  const typical = names.some((source) => options.typical?.includes(source));
  const wanted = chosen.map(([key, { index }]): Choice => [key, table.columns[index]]);
  const all = readColumns(table, layout, wanted, { ...options, timezone, typical, stamps, flag }, notices);
  const numeric = table.columns.filter(({ kind }) => kind === "number").length;
  if (all[0].timeline.step === DAY && numeric >= 23)
    notices.push(
      `Warning: ${table.name} has a row per day and ${numeric} columns of numbers, and ${show(all[0].header)} is read as the whole day. If the columns are times of day, head them so, as in 00:30.`,
    );
  return all;
}

/** Series that need the same rows are read together. One without conditions takes those of another column. */
function byRows(
  table: Table,
  chosen: Choice[],
  options: ReadOptions,
): { conditions: Condition[]; choices: Choice[] }[] {
  const own = chosen.map(([key]) => conditionsOf(table, key, options));
  const groups = new Map<string, { conditions: Condition[]; choices: Choice[] }>();
  chosen.forEach((choice, i) => {
    const lenders = own.filter(({ length }) => length > 0);
    const borrows = own[i].length === 0 && !chosen.some(([, column], j) => column === choice[1] && own[j].length > 0);
    const spell = (conditions: Condition[]): string =>
      conditions.map(({ column, value }) => `${column.index}=${value}`).join();
    const conditions = borrows && new Set(lenders.map(spell)).size === 1 ? lenders[0] : own[i];
    const group = groups.get(spell(conditions)) ?? { conditions, choices: [] };
    groups.set(spell(conditions), group);
    group.choices.push(choice);
  });
  return [...groups.values()];
}

export function readFile(
  request: FileRequest,
  options: ReadOptions,
  notices: string[],
  readers?: Readers,
): FileSeries[] {
  const { name, data } = request;
  if (!isWorkbook(data)) {
    const table = tableIn(request, readers);
    notices.push(...(table.notices ?? []));
    return byRows(table, chooseColumns(table, request, options, notices), options).flatMap(({ conditions, choices }) =>
      readChosen(rowsWith(table, conditions), choices, options, notices),
    );
  }
  const book = needed(readers, name, "a workbook").workbookToText(data, name, options.sheet);
  const own = [...book.notices];
  try {
    const all = readFile({ ...request, data: book.text }, options, own, readers);
    notices.push(...own.map(book.withSheets));
    return all.map((series) => ({
      ...series,
      describe(slot) {
        const { place, fault } = series.describe(slot);
        return { place: book.withSheets(place), fault };
      },
    }));
  } catch (error) {
    throw isInputError(error)
      ? new InputError(book.withSheets(error.place), book.withSheets(error.problem), error.question)
      : error;
  }
}
