// Files with a fixed number of rows a day fill the hour that the clocks skip with blanks or zeros.

import { DAY, HOUR } from "../../model/time/clock.js";
import { instantsOf, type Zone } from "../../model/time/zones.js";
import type { Rows } from "./rows-to-stamps.js";

/** The rows around `order[at]` that pass the test, as positions from `first` up to `end`. */
function runAround({ order }: Rows, at: number, test: (row: number) => boolean): [first: number, end: number] {
  let [first, end] = [at, at + 1];
  while (first > 0 && test(order[first - 1])) first--;
  while (end < order.length && test(order[end])) end++;
  return [first, end];
}

/** Zeros among zeros, as of solar power at night, are readings: they do not show that the file has summer time. */
function areFillers(rows: Rows, [first, end]: [number, number]): boolean {
  const own = rows.order.subarray(first, end);
  const standOut = [first - 1, end].some((at) => at in rows.order && !rows.isIdle(rows.order[at]));
  return own.every((row) => rows.isEmpty(row) || (standOut && rows.isIdle(row)));
}

/**
 * The wall times less `shift`, with NaN for the rows that only fill a short day up. They stand in the skipped hour, in
 * the hour before it, or in the day's last. The readings between them and the skipped hour move up into their place.
 */
export function withoutFillers(times: Float64Array, shift: number, zone: Zone, rows: Rows): Float64Array {
  const walls = times.map((time) => time - shift);
  const { order } = rows;
  const wallAt = (at: number): number => walls[order[at]];
  const isSkipped = (row: number): boolean => instantsOf(zone, walls[row]).length === 0;
  const move = (first: number, end: number, by: number): void =>
    order.subarray(first, end).forEach((row) => (walls[row] += by));
  /** The rows of the hour that ends at `until`, if they follow a reading and have none. */
  const idleHour = (at: number, until: number): [number, number] | undefined => {
    const isWithin = (row: number): boolean => walls[row] >= until - HOUR && walls[row] < until;
    const run = runAround(rows, at, isWithin);
    return isWithin(order[at]) && !rows.isIdle(order[run[0] - 1]) && areFillers(rows, run) ? run : undefined;
  };
  for (let at = 0; zone.length > 1 && at < order.length; at++) {
    if (!isSkipped(order[at])) continue;
    const [first, end] = runAround(rows, at, isSkipped);
    const isFull = wallAt(first) - wallAt(first - 1) === wallAt(end) - wallAt(end - 1);
    if (areFillers(rows, [first, end])) move(first, end, NaN);
    else if (isFull && !rows.isIdle(order[first])) {
      const midnight = (Math.floor(wallAt(first) / DAY) + 1) * DAY;
      const [, dayEnd] = runAround(rows, first, (row) => walls[row] >= wallAt(first) && walls[row] < midnight);
      const before = idleHour(first - 1, wallAt(first));
      const fillers = before ?? idleHour(dayEnd - 1, midnight);
      if (fillers) {
        move(first, before ? end : dayEnd, before ? -HOUR : HOUR);
        move(...fillers, NaN);
      }
    }
    at = end - 1;
  }
  return walls;
}
