// Lays a series that has no year of its own on real dates.

import { DAY, HOUR, midnight, MINUTE } from "../../model/time/clock.js";
import { standardOffset } from "../../model/time/zones.js";
import type { Timeline } from "../time/instants-to-timeline.js";

interface Laid {
  timeline: Timeline;
  values: Float64Array;
  repeatsLeapDay: boolean;
}

/** The time in `year` with the same month, day and time of day. NaN for 29 February in a common year. */
export function inYear(wall: number, year: number): number {
  const date = new Date(wall);
  return midnight(year, date.getUTCMonth() + 1, date.getUTCDate()) + (((wall % DAY) + DAY) % DAY);
}

export const yearOf = (wall: number): number => new Date(wall).getUTCFullYear();

/** A file without times is a year from 1 January if its rows add up to one. `step` is undefined where it is open. */
export function asWholeYear(timeline: Timeline, step: number | undefined): Timeline | undefined {
  for (const [year, days] of [
    [2001, 365],
    [2000, 366],
  ]) {
    const needed = (days * DAY) / timeline.slots;
    const fits = step === undefined ? needed <= HOUR && HOUR % needed === 0 && needed % MINUTE === 0 : needed === step;
    if (fits) return { ...timeline, kind: "yearless", start: Date.UTC(year, 0, 1), step: needed };
  }
  return undefined;
}

/** By month, day and standard time. The result is the longest stretch of `dated` that the series covers. */
export function layOn(dated: Timeline, typical: Timeline, values: Float64Array): Laid {
  const { step } = typical;
  const offset = standardOffset(dated.zone) * MINUTE;
  const years = [yearOf(typical.start), yearOf(typical.start) + 1];
  const phase = (((dated.start + offset - typical.start) % step) + step) % step;
  const start = dated.start - phase;
  const laid = new Float64Array(Math.ceil((dated.slots * dated.step + phase) / step));
  let [best, from, repeatsLeapDay] = [{ from: 0, end: 0 }, 0, false];
  for (let slot = 0; slot < laid.length; slot++) {
    const find = (wall: number): number | undefined =>
      years.map((year) => values[(inYear(wall, year) - typical.start) / step]).find((value) => value !== undefined);
    const wall = start + slot * step + offset;
    const own = find(wall);
    const value = own ?? (Number.isNaN(inYear(wall, 2001)) ? find(wall - DAY) : undefined);
    if (value === undefined) from = slot + 1;
    else {
      laid[slot] = value;
      repeatsLeapDay ||= own === undefined;
      if (slot + 1 - from > best.end - best.from) best = { from, end: slot + 1 };
    }
  }
  const timeline = { ...dated, start: start + best.from * step, step, slots: best.end - best.from };
  return { timeline, values: laid.subarray(best.from, best.end), repeatsLeapDay };
}
