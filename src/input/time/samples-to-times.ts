// What a column's first cells show of its times, before the order of day and month is settled.

import type { DateOrder } from "../../model/public/reading.js";
import { DAY, midnight, MINUTE } from "../../model/time/clock.js";
import type { Column } from "../table/text-to-table.js";
import { partsOf } from "./date-parts-to-days.js";
import { readDate, readTimeOfDay, splitInterval } from "./text-to-time-parts.js";
import { rhythm } from "./times-to-slot-length.js";

function timesOf([first, second]: readonly Column[], order: DateOrder): Float64Array {
  return Float64Array.from(first.samples, (cell, row) => {
    const [start] = splitInterval(cell);
    const date = readDate(start);
    const rest =
      start.slice(date?.text.length) || (second?.kind === "clock" ? splitInterval(second.samples[row] ?? "")[0] : "");
    const { time = NaN, offset = 0 } = readTimeOfDay(rest) ?? {};
    const [year, month, day] = date ? partsOf(date, order) : [1970, 1, 1];
    return midnight(year || 2000, month, day) + time - (offset || 0) * MINUTE;
  });
}

/** The usual distance between rows. The columns are a date or a stamp, and any time of day after it. */
export function stepOf(columns: readonly Column[]): number | undefined {
  const steps = (["dmy", "mdy"] as const).flatMap(
    (order) => rhythm(timesOf(columns, order).filter(Number.isFinite)).step ?? [],
  );
  return steps.length > 0 ? Math.min(...steps) : undefined;
}

/** How much later in the day the second column's first time is. */
export function lagOf(first: Column, second: Column): number {
  const [from, to] = [first, second].map((column) => [...timesOf([column], "dmy"), ...timesOf([column], "mdy")]);
  const lag = to.map((time, row) => time - from[row]).find(Number.isFinite) ?? NaN;
  return ((lag % DAY) + DAY) % DAY;
}
