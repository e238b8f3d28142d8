// Time zones, as lists of offsets. Intl is slow, so it is asked only where the changes are, and never per row.

import { show } from "../helpers/words.js";
import { InputError } from "../public/errors.js";
import { type Clock, DAY, formatTime, HOUR, MINUTE, parseOffset } from "./clock.js";

/** The clock is `offset` minutes ahead of UTC from the instant `from` on. The first holds for all earlier times too. */
export type Zone = readonly { from: number; offset: number }[];

/** Between them, these change their clocks when most of the world does that changes at all. */
const USUAL_ZONES = [
  "Europe/Berlin",
  "America/New_York",
  "Europe/London",
  "Europe/Helsinki",
  "Australia/Sydney",
  "Pacific/Auckland",
];
const PROBE = 14 * DAY;

export const fixedZone = (offset: number): Zone => [{ from: -Infinity, offset }];

export function offsetAt(zone: Zone, instant: number): number {
  let [low, high] = [0, zone.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (zone[middle].from <= instant) low = middle;
    else high = middle - 1;
  }
  return zone[low].offset;
}

/** The lowest offset in a period, which is standard time if the period has any. */
export function standardOffset(zone: Zone, from = -Infinity, to = Infinity): number {
  return zone.reduce(
    (least, step) => (step.from > from && step.from < to ? Math.min(least, step.offset) : least),
    offsetAt(zone, from),
  );
}

/** Covers the period, and enough on either side to include standard time. */
export function namedZone(name: string, from: number, to: number): Zone {
  const fixed = /^(?:UTC|GMT|Z)?([+-](?:1[0-4]|0?\d)(?::?[0-5]\d)?)?$/i.exec(name);
  if (fixed && name !== "") return fixedZone(parseOffset(fixed[1] ?? "0"));
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
  } catch {
    throw new InputError(
      "timezone",
      `${show(name)} is not known. Give a name such as Europe/Berlin, an offset such as +01:00, or UTC.`,
    );
  }
  const probe = (instant: number): number => parseOffset(/GMT([+-]\d\d:\d\d)/.exec(format.format(instant))?.[1] ?? "0");
  const first = Math.floor(from / DAY) * DAY - 18 * PROBE;
  const zone = [{ from: -Infinity, offset: probe(first) }];
  for (let at = first; at < to + 18 * PROBE; at += PROBE) {
    const offset = probe(at + PROBE);
    if (offset === zone[zone.length - 1].offset) continue;
    let [low, high] = [at, at + PROBE];
    while (high - low > MINUTE) {
      const middle = low + Math.floor((high - low) / 2 / MINUTE) * MINUTE;
      if (probe(middle) === offset) high = middle;
      else low = middle;
    }
    zone.push({ from: high, offset });
  }
  return zone;
}

/** The instants at which the clock shows this time: none in the skipped hour, and two in the repeated one. */
export function instantsOf(zone: Zone, wall: number): number[] {
  const [before, after] = [offsetAt(zone, wall - DAY), offsetAt(zone, wall + DAY)];
  if (before === after) return [wall - before * MINUTE];
  return [before, after].flatMap((offset) =>
    offsetAt(zone, wall - offset * MINUTE) === offset ? wall - offset * MINUTE : [],
  );
}

/** The name of a usual zone that passes the test around this time. */
export function usualZone(wall: number, test: (zone: Zone) => boolean): string | undefined {
  const date = new Date(wall);
  const possible = date.getUTCDay() === 0 && [2, 3, 8, 9, 10].includes(date.getUTCMonth());
  return possible ? USUAL_ZONES.find((name) => test(namedZone(name, wall, wall))) : undefined;
}

/** A zone whose change of clock explains why a row at `wall` follows one at `previous`. */
export function zoneExplaining(previous: number, wall: number, step: number): string | undefined {
  if (wall - previous === step + HOUR) {
    return usualZone(
      wall,
      (zone) => instantsOf(zone, previous + step).length + instantsOf(zone, wall - step).length === 0,
    );
  }
  return wall - previous === step - HOUR || wall === previous
    ? usualZone(wall, (zone) => instantsOf(zone, wall).length + instantsOf(zone, previous).length === 4)
    : undefined;
}

/** The clock of `slots` slots, each `step` long, from the instant `start`. */
export function zoneClock(
  { start, step, slots, zone }: { start: number; step: number; slots: number; zone: Zone },
  showsOffset: boolean,
): Clock {
  const offset = offsetAt(zone, start);
  const clockChanges = zone.flatMap(({ from, offset: next }, i) => {
    const slot = Math.ceil((from - start) / step);
    return slot > 0 && slot < slots ? { slot, minutes: next - zone[i - 1].offset } : [];
  });
  return {
    slotHours: step / HOUR,
    start: formatTime({ wall: start + offset * MINUTE, offset: showsOffset ? offset : undefined }),
    ...(clockChanges.length > 0 ? { clockChanges } : {}),
  };
}
