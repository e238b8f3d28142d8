import { InputError } from "../../model/public/errors.js";
import type { Plant } from "../../model/public/plant.js";
import { type Clock, DAY, HOUR, MINUTE, parseIsoTime } from "../../model/time/clock.js";
// The clock on which a controller places outages that are given as times.
import { instantsOf, namedZone, zoneClock } from "../../model/time/zones.js";

const LONGEST_PLAN = 100 * 365 * DAY;

export function outageClock(plant: Plant, slotHours: number, start?: string, timezone?: string): Clock {
  const ends = plant.generators.flatMap(({ outages = [] }) =>
    outages.flatMap(({ to }) => parseIsoTime(String(to)) ?? []),
  );
  if (ends.length === 0) return { slotHours };
  const first = parseIsoTime(start ?? "");
  if (!first)
    throw new InputError(
      "start",
      "is missing, and the plant's outages are given as times. Give the time at which slot 0 starts.",
    );
  if (timezone === undefined) {
    if (first.offset !== undefined && ends.every(({ offset }) => offset !== undefined)) return { slotHours, start };
    throw new InputError(
      "timezone",
      "is missing, and the plant's outages are in local time. Give one such as Europe/Berlin, or UTC for a clock that never changes.",
    );
  }
  const last = Math.min(
    first.wall + LONGEST_PLAN,
    ends.reduce((latest, { wall }) => Math.max(latest, wall), first.wall),
  );
  const zone = namedZone(timezone, first.wall, last);
  const [instant] = first.offset === undefined ? instantsOf(zone, first.wall) : [first.wall - first.offset * MINUTE];
  if (instant === undefined)
    throw new InputError("start", `the clocks of ${timezone} skipped ${start}. Give a time that exists.`);
  return zoneClock({ start: instant, step: slotHours * HOUR, slots: Infinity, zone }, true);
}
