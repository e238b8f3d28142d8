// A table of times of day may come in blocks, each with its date in a title.

import { readDate } from "../time/text-to-time-parts.js";
import { type Column, type Table, tableOf } from "./text-to-table.js";

const MONTH_ALONE = /^(\p{L}+\.?|\d\d?)[- /]\d{4}$/u;

/** The last date with a year in a line of text. */
export function dateIn(line: string): string | undefined {
  const title = line.slice(0, 300);
  return [...title.matchAll(/(?<![\w./-])\w/g)]
    .map(({ index }) => readDate(title.slice(index)))
    .findLast((date) => date && !date.numbers.some(Number.isNaN) && !MONTH_ALONE.test(date.text))?.text;
}

/** Gives such a table a column of dates. Any other is returned as it is. */
export function withTitleDates(table: Table, time: Column): Table {
  const first = table.preamble.split("\n").map(dateIn).findLast(Boolean);
  if (!first) return table;
  const isData = (cells: string[]): boolean => /^\s*\d\d?(:|\s*$|\s*[-–]\s*\d\d?\s*$)/.test(cells[time.index] ?? "");
  let [date, hasLaterBlock] = [first, false];
  const scan: Table["scan"] = (visit) => {
    date = first;
    table.scan((cells, line) => {
      const own = table.columns.map(({ index }) => cells[index] ?? "");
      if (isData(cells)) return visit([...own, date, ...cells.slice(own.length)], line);
      date = dateIn(cells.join(", ")) ?? date;
      // The rest of a title may still name a unit.
      return visit(
        cells.map((cell) => cell.replace(date, "")),
        line,
      );
    });
  };
  scan((cells) => !(hasLaterBlock = date !== first && isData(cells)));
  return hasLaterBlock ? tableOf({ ...table, scan }, [...table.columns, "Date of the block"]) : table;
}
