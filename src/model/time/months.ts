// The calendar months that a trace touches. Without dates, a month is 730 hours.

import { type Clock, HOUR, slotClock } from "./clock.js";

const PLAIN_MONTH = 730 * HOUR;

export interface Month {
  /** Such as `2025-07`, or without dates `1`. */
  name: string;
  /** Counted from a January. */
  number: number;
  /** Its slots, without `to`. */
  from: number;
  to: number;
  isWhole: boolean;
}

/** The local time at which each slot starts. Without dates, slot 0 is at 0. */
export function wallClock(clock: Clock): (slot: number) => number {
  const timeOf = slotClock(clock);
  return timeOf ? (slot) => timeOf(slot).wall : (slot) => Math.round(slot * clock.slotHours * HOUR);
}

export function monthAt(wall: number, dated: boolean): number {
  const date = new Date(wall);
  return dated ? 12 * date.getUTCFullYear() + date.getUTCMonth() : Math.floor(wall / PLAIN_MONTH);
}

export function monthStart(month: number, dated: boolean): number {
  return dated ? Date.UTC(Math.floor(month / 12), month % 12) : month * PLAIN_MONTH;
}

export function listMonths(clock: Clock, slots: number): Month[] {
  const [wallOf, dated, step] = [wallClock(clock), clock.start !== undefined, clock.slotHours * HOUR];
  const months: Month[] = [];
  for (let from = 0, to = 0; from < slots; from = to) {
    const number = monthAt(wallOf(from), dated);
    const next = monthStart(number + 1, dated);
    // A change of clock moves the end by up to an hour either way.
    to = Math.max(from + 1, from + Math.floor((next - wallOf(from) - HOUR) / step));
    while (to < slots && wallOf(to) < next) to++;
    to = Math.min(to, slots);
    const name = dated
      ? `${Math.floor(number / 12)}-${String((number % 12) + 1).padStart(2, "0")}`
      : String(number + 1);
    months.push({
      name,
      number,
      from,
      to,
      isWhole: (from > 0 || wallOf(0) < monthStart(number, dated) + step) && wallOf(to) >= next,
    });
  }
  return months;
}
