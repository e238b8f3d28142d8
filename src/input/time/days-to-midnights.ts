// A gas day or a trading day begins at another time than midnight, so that one date stands for parts of two.

import { show } from "../../model/helpers/words.js";
import { InputError } from "../../model/public/errors.js";
import { DAY, formatTime, HOUR } from "../../model/time/clock.js";
import { spaced } from "../table/header-to-unit.js";
import type { TimeLayout } from "./table-to-time-columns.js";
import { readTimeOfDay } from "./text-to-time-parts.js";

export interface LateDay {
  /** The time of day in its first row. */
  start: number;
  step: number;
}

const OWN_DAY = /\bgas ?(day|tag|dag)|giorno gas|gazi[eè]re|d[ií]a de gas|\befa\b/i;
const FIRST_DAY = /\b(start\w*|begin\w*|from|von|ab)\b/i;
const LAST_DAY = /\bend(ing|e)?\b/i;
/** Markets name a day that begins in the evening after the date that has most of it. */
const MAIN_DAY = /\b(efa|delivery)\b/i;

export const clockText = (time: number): string => formatTime({ wall: time }).slice(11, 16);
export const dateHeader = ({ date, serial, day }: TimeLayout): string => (date ?? serial ?? day)?.header ?? "";

/** How long after the midnight of its date a day begins. Evening starts belong to either date, by the sender's habit. */
function leadOf(start: number, header: string, name: string): number {
  const title = spaced(header).replace(/(from|ab) \d.*/i, "");
  if (LAST_DAY.test(title)) return start - DAY;
  if (start < 12 * HOUR || FIRST_DAY.test(title)) return start;
  if (MAIN_DAY.test(title)) return start - DAY;
  throw new InputError(
    `${name}, ${header}`,
    `its days begin at ${clockText(start)}, which may be on the date given or on the evening before. Head this column "Start date" for the first, or "End date" for the second.`,
  );
}

/** The lead of days whose hours are numbered from their start, which only the header of the dates can give. */
export function countedLead(header: string, name: string): number {
  const start = readTimeOfDay(/(?:from|ab|gas ?\w+) \(?(\d\d?:\d\d)/i.exec(header)?.[1] ?? "none")?.time;
  if (start !== undefined) return start && leadOf(start, header, name);
  if (!OWN_DAY.test(spaced(header))) return 0;
  throw new InputError(
    `${name}, ${header}`,
    `its hours are numbered, and such a day need not begin at midnight. Put its start in the header, as in ${show(`${header} from ${/efa/i.test(header) ? "23:00" : "06:00"}`)}.`,
  );
}

/** Finds days whose clock passes midnight while their date stays. */
export function lateStart(days: Float64Array, ofDay: readonly number[]): LateDay | undefined {
  let found: LateDay | undefined;
  for (let row = 1; row < days.length; row++) {
    const jump = ofDay[row - 1] - ofDay[row];
    const step = DAY - Math.abs(jump);
    if (step > 6 * HOUR || step === 0 || days[row] !== days[row - 1]) continue;
    let [first, last] = [row - 1, row];
    while (days[first - 1] === days[row]) first--;
    while (days[last + 1] === days[row]) last++;
    // The newest row may be first.
    const [start, end] = jump > 0 ? [ofDay[first], ofDay[last]] : [ofDay[last], ofDay[first]];
    // Rows that are merely out of order do not keep their step through midnight.
    const isEven = [row - 1, row + 1].some((at) => (ofDay[at] - ofDay[at - 1]) * Math.sign(jump) === step);
    if (isEven && end > 0 && end < start && start < (found?.start ?? Infinity)) found = { start, step };
    row = last;
  }
  return found;
}

/** Gives each row the midnight of the date on which it falls. */
export function moveToOwnDates(
  days: Float64Array,
  ofDay: readonly number[],
  start: number,
  layout: TimeLayout,
  name: string,
): void {
  const back = leadOf(start, dateHeader(layout), name) - start;
  ofDay.forEach((time, row) => (days[row] += back + (time < start ? DAY : 0)));
}
