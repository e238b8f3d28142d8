// Tables that stand side by side, each with times of its own, such as quarter hours beside daily totals.

import { stepOf } from "../time/samples-to-times.js";
import { type Column, isTime, type Table, tableOf } from "./text-to-table.js";

export interface SideTable {
  columns: Column[];
  step: number | undefined;
}

const isDated = ({ kind }: Column): boolean => kind === "stamp" || kind === "date";
const plainName = ({ header, layers }: Column): string => (layers.at(-1) ?? header).replace(/[\d\s.]/g, "");

/** One, for an ordinary table. A later column of times is more often a remark, such as when the row was last changed. */
export function sideTablesOf({ columns, readings }: Table): SideTable[] {
  const hasNumber = (from: number, to?: number): boolean =>
    columns.slice(from, to).some(({ kind }) => kind === "number");
  const first = columns.find(isDated);
  if (!first || readings !== undefined) return [{ columns, step: undefined }];
  const step = (index: number): number | undefined => stepOf(columns.slice(index));
  const starts = [first.index];
  const timesComeLast = hasNumber(0, first.index) && !hasNumber(columns.findLastIndex(isDated));
  for (const column of columns.filter(isDated)) {
    const { index, samples } = column;
    if (
      isTime(columns[index - 1]?.kind) ||
      !hasNumber(starts[starts.length - 1], index) ||
      !(timesComeLast || hasNumber(index))
    )
      continue;
    const textOf = (at: number): string =>
      [at, at + 1].map((i) => (isTime(columns[i]?.kind) ? columns[i].samples : [])).join();
    const [own, main = Infinity] = [step(index), step(first.index)];
    const isApart = plainName(column) === plainName(first) || columns[index - 1].kind === "blank";
    const hasOwnRhythm =
      own !== undefined && new Set(samples).size === samples.length && (own >= 2 * main || 2 * own <= main);
    // The same figures under another heading may be on another clock.
    const differs = textOf(index) !== textOf(first.index) || (isApart && column.header !== first.header);
    if ((isApart ? own !== undefined || samples.length === 1 : hasOwnRhythm) && differs) starts.push(index);
  }
  const cuts = starts.map((start) =>
    timesComeLast ? columns.findLastIndex(({ kind }, i) => i < start && isTime(kind)) + 1 : start,
  );
  return starts.map((start, i) => ({ columns: columns.slice(i && cuts[i], cuts[i + 1]), step: step(start) }));
}

/** The table with the cells of the others left blank, and without the rows that only they fill. */
export function onlySide(table: Table, { columns }: SideTable): Table {
  if (columns.length === table.columns.length) return table;
  const [first, last] = [columns[0].index, columns[columns.length - 1].index];
  const scan: Table["scan"] = (visit) =>
    table.scan((cells, line) =>
      visit(
        cells.map((cell, i) => (i >= first && i <= last ? cell : "")),
        line,
      ),
    );
  return tableOf({ ...table, scan }, table.columns);
}
