// A table of times of day may come in blocks, each with its date in a title.

import { readDate } from "../time/text-to-time-parts.js";
import { type Column, type Table, tableOf } from "./text-to-table.js";

const MONTH_ALONE = /^(\p{L}+\.?|\d\d?)[- /]\d{4}$/u;

/** The last date with a year in a line of text. */
function dateIn(line: string): string | undefined {
  const title = line.slice(0, 300);
  return [...title.matchAll(/(?<![\w./-])\w/g)]
    .map(({ index }) => readDate(title.slice(index)))
    .findLast((date) => date && !date.numbers.some(Number.isNaN) && !MONTH_ALONE.test(date.text))?.text;
}

const MADE_ON =
  /\b(?:(?:print|creat|generat|export|issu|updat|download|retriev|publish)ed|(?:print|run) date|erstellt|gedruckt)\b/i;

/** Returns a function that is told of each line in turn, and gives the date of its block. The day on which the file was made counts only if there is no other. */
export function dateFollower(first = ""): (cells: string[], isData: boolean) => string {
  let [date, isSure] = [first, false];
  return (cells, isData) => {
    if (isData) {
      isSure = false;
      return date;
    }
    const line = cells.join(", ");
    const [title] = line.split(MADE_ON);
    const own = dateIn(title);
    if (own !== undefined) [date, isSure] = [own, true];
    else if (!isSure && title !== line) date = dateIn(line) ?? date;
    return date;
  };
}

export function titleDate(title: string): string | undefined {
  const follow = dateFollower();
  return title
    .split("\n")
    .map((line) => follow([line], false))
    .at(-1);
}

/** Gives such a table a column of dates. Any other is returned as it is. */
export function withTitleDates(table: Table, time: Column): Table {
  const first = titleDate(table.preamble);
  if (!first) return table;
  const isData = (cells: string[]): boolean => /^\s*\d\d?(:|\s*$|\s*[-–]\s*\d\d?\s*$)/.test(cells[time.index] ?? "");
  let [date, hasLaterBlock] = [first, false];
  const scan: Table["scan"] = (visit) => {
    const follow = dateFollower((date = first));
    table.scan((cells, line) => {
      const own = table.columns.map(({ index }) => cells[index] ?? "");
      const isRow = isData(cells);
      date = follow(cells, isRow);
      if (isRow) return visit([...own, date, ...cells.slice(own.length)], line);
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
