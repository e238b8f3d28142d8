// The prices that a slot knows before their time: a tariff's always, and a market's once they are published.

import { formatSlot } from "../../model/helpers/words.js";
import type { Tariff } from "../../model/public/reading.js";
import type { CheckedTrace } from "../../model/public/trace.js";
import { DAY, formatTime, HOUR } from "../../model/time/clock.js";
import { pricesOf } from "../../model/time/conditions.js";
import { wallClock } from "../../model/time/months.js";
import type { Site } from "./site.js";

/** The local time up to which prices are known at `wall`, if tomorrow's are published `published` ms after midnight. */
export function pricedUntil(wall: number, published: number): number {
  return (Math.floor(wall / DAY) + (wall - Math.floor(wall / DAY) * DAY >= published ? 2 : 1)) * DAY;
}

const SAMPLES = 64;

/** The trace's tariff, unless its prices have since been replaced. */
export function tariffOf(trace: CheckedTrace): Tariff | undefined {
  const { tariff, pricePerKwh, slotHours } = trace;
  if (!tariff) return undefined;
  const wallOf = wallClock(trace);
  const count = Math.min(SAMPLES, pricePerKwh.length);
  for (let i = 0; i < count; i++) {
    const t = count < SAMPLES ? i : Math.floor(((i * 0.6180339887) % 1) * pricePerKwh.length);
    const [price] = tariffPricesFrom(tariff, wallOf(t), slotHours, 1);
    if (Math.abs(price - pricePerKwh[t]) > 1e-9 * Math.abs(price)) return undefined;
  }
  return tariff;
}

/** On the local clock. Where no period covers a time, as past the end of the data, the first stands in. */
export function tariffPricesFrom(tariff: Tariff, wall: number, hours: number, slots: number): Float64Array {
  const periods = [...tariff.periods, { pricePerKwh: tariff.periods[0].pricePerKwh }];
  return pricesOf({ ...tariff, periods }, { start: wall, step: hours * HOUR, slots }, (at) => at, "price");
}

/** For each slot, how many slots' prices are published by its start. */
export function publishedSlots(trace: CheckedTrace, published: number): Int32Array {
  const wallOf = wallClock(trace);
  const counts = new Int32Array(trace.loadKw.length);
  for (let t = 0, count = 0; t < counts.length; t++) {
    const until = pricedUntil(wallOf(t), published);
    while (count <= t || (count < counts.length && wallOf(count) < until)) count++;
    counts[t] = count;
  }
  return counts;
}

/**
 * Known prices have no forecast error. This is 1 for each slot whose price is known from the first window that shows it,
 * which holds for all unless the window reaches from before the hour of publication past midnight.
 */
export function knownInWindow({ trace, published }: Site, window: number): Uint8Array | undefined {
  const known = new Uint8Array(trace.loadKw.length).fill(1);
  if (tariffOf(trace)) return known;
  if (published === undefined) return undefined;
  const counts = publishedSlots(trace, published);
  return known.map((_, t) => +(counts[Math.max(0, t - window)] > t));
}

/** What the policy was taken to know, in a sentence. */
export function describeKnowledge({ trace, forecast, published }: Site, window: number, isSimulated = false): string {
  const length = formatSlot(window * trace.slotHours);
  const ahead =
    window === 0
      ? "has no forecast"
      : isSimulated
        ? `has a forecast with errors for the next ${length}`
        : forecast === "given"
          ? `has the data's forecast for the next ${length}`
          : `knows the next ${length} exactly`;
  const clock = published === undefined ? "" : formatTime({ wall: published }).slice(11);
  const prices = [...(tariffOf(trace) ? ["the tariff"] : []), ...(clock ? [`tomorrow's prices from ${clock} on`] : [])];
  return `The controller measures the present, ${ahead}, and ${prices.length > 0 ? `knows ${prices.join(" and ")}` : "knows no later price"}.`;
}
