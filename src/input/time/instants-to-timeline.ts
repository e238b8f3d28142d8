// Lays a file's rows on an even grid of slots.

import { checkSize, MOST } from "../../model/checks/sizes.js";
import { describeStep } from "../../model/helpers/words.js";
import { InputError } from "../../model/public/errors.js";
import { DAY, formatTime, MINUTE } from "../../model/time/clock.js";
import { offsetAt, type Zone } from "../../model/time/zones.js";
import type { FileSettings } from "../options.js";
import { clockText } from "./days-to-midnights.js";
import type { Rows } from "./rows-to-stamps.js";
import type { Walls } from "./stamps-to-wall-times.js";
import { rhythm, steady, unevenLengths } from "./times-to-slot-length.js";
import { toInstants } from "./wall-times-to-instants.js";

export interface Timeline {
  kind: Walls["kind"];
  /** The instant at which the first slot starts. */
  start: number;
  /** In milliseconds. */
  step: number;
  slots: number;
  zone: Zone;
}

export interface Placement {
  timeline: Timeline;
  /** The row of each slot, or GAP. A long row has several slots. */
  rowAt: Int32Array;
  /** The rows left out because another has their time, with the first such pair. */
  repeats?: { count: number; time: string; lines: [earlier: number, later: number] };
  notices: string[];
}

export const GAP = -1;
const LONGEST_SPAN = 250 * 366 * DAY;

/** An instant as the file would write it. */
export function describeInstant({ kind, zone, start, step }: Timeline, instant: number): string {
  if (kind === "undated") return `slot ${Math.round((instant - start) / step)}`;
  const offset = offsetAt(zone, instant);
  const text = formatTime({ wall: instant + offset * MINUTE, offset: kind === "absolute" ? offset : undefined });
  return text.slice(kind === "yearless" ? 5 : 0);
}

/** The lengths that rows give themselves, where an end such as 00:14 is the last minute and not the next start. */
const wholeLength = (length: number): number =>
  length > 3 * MINUTE ? Math.round(length / (5 * MINUTE)) * 5 * MINUTE : length;

export function placeRows(
  walls: Walls,
  given: readonly number[],
  source: Omit<Rows, "order">,
  settings: FileSettings,
): Placement {
  const { name, lines } = source;
  const count = lines.length;
  const refuse = (row: number, problem: string): never => {
    throw new InputError(`${name}, line ${lines[row]}`, problem);
  };
  if (walls.times.some((time) => time % MINUTE !== 0)) steady(walls.times);
  const stray = walls.times.findIndex((time) => Math.abs(time - walls.times[count >> 1]) > LONGEST_SPAN / 2);
  if (stray >= 0) refuse(stray, "its time is more than a century from the others. Correct it.");
  const beat = rhythm(
    walls.kind === "absolute" ? walls.times.map((time, row) => time - walls.offsets[row] * MINUTE) : walls.times,
  );
  let order = new Int32Array(count).map((_, i) => (beat.backwards ? count - 1 - i : i));
  const found =
    given.length > 0 || walls.marksEnds || walls.kind === "undated" ? [] : unevenLengths(walls.times, order);
  const lengths = found.length > 0 ? found : given;
  const shortest = lengths.reduce((least, length) => (length < least ? wholeLength(length) : least), Infinity);
  const usual = beat.step ?? (shortest < Infinity ? shortest : (settings.slotMinutes ?? 60) * MINUTE);
  const monthly = found[0] >= 28 * DAY;
  const step = monthly ? DAY : shortest < usual && usual % shortest === 0 ? shortest : usual;
  const { kind, times, zone, notices } = toInstants(
    walls,
    step,
    { ...source, order },
    settings.timezone,
    `--${settings.flag}-timezone`,
  );
  if (found.length > 0)
    notices.push(`${name}: ${monthly ? "each row holds for a month" : "its slot length changes along the way"}.`);
  if (walls.marksEnds) notices.push(`${name}: its times mark the end of each slot.`);
  if (walls.dayStart !== undefined)
    notices.push(
      `${name}: its days begin at ${clockText(walls.dayStart - (walls.marksEnds ? step : 0))}, and run on past midnight into the next date.`,
    );
  if (walls.guessed) {
    const [reason, other] = walls.marksEnds ? ["ends of slots", "start"] : ["whole days of UTC", "end"];
    notices.push(
      `${name} runs from just after midnight to midnight, which is taken for ${reason}. If its times mark the ${other} of each slot, give --${settings.flag}-stamps ${other}.`,
    );
  }

  order = order.filter((row) => !Number.isNaN(times[row]));
  if (order.length === 0) refuse(0, "the clocks skipped this time. Check the time zone.");
  const early = order.findIndex((row, i) => i > 0 && times[row] < times[order[i - 1]]);
  if (early >= 0 && kind === "undated")
    refuse(order[early], "its time is before that of the line above. Put the rows in order.");
  if (early >= 0) {
    notices.push(`${name}: the rows were put in order of time, from line ${lines[order[early]]}.`);
    order.sort((a, b) => times[a] - times[b] || a - b);
  }
  const last = order[order.length - 1];
  const reach = (row: number): number => (lengths[row] > step ? Math.round(lengths[row] / step) : 1);
  const start = times[order[0]];
  const timeline = {
    kind,
    start,
    step,
    zone,
    slots:
      Math.round((times[last] - start) / step) +
      (monthly || lengths[last] === lengths[order[order.length - 2]] ? reach(last) : 1),
  };
  const span = `${describeInstant(timeline, start)} to ${describeInstant(timeline, times[last])}`;
  checkSize(
    name,
    timeline.slots,
    MOST.slots,
    `slots, from ${span},`,
    "Check the first and last times, or use a shorter period.",
  );

  const rowAt = new Int32Array(timeline.slots).fill(GAP);
  let previous = GAP;
  let repeats: Placement["repeats"];
  for (const row of order) {
    const slot = (times[row] - start) / step;
    if (!Number.isInteger(slot)) {
      refuse(
        row,
        `${describeInstant(timeline, times[row])} is off the file's rhythm of a row every ${describeStep(step)}. Correct it, or resample the file to even slots.`,
      );
    }
    const repeated = previous !== GAP && times[row] === times[previous];
    if (repeated) {
      repeats ??= { count: 0, time: describeInstant(timeline, times[row]), lines: [lines[previous], lines[row]] };
      repeats.count++;
    }
    if (!repeated || (settings.repeats === "last") === row > rowAt[slot]) rowAt.fill(row, slot, slot + reach(row));
    previous = row;
  }
  return { timeline, rowAt, repeats, notices };
}
