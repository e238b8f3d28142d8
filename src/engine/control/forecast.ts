// Which entries of a line's forecast are used, and for what. Whatever is left out is said.

import { MOST_WINDOW_STEPS } from "../../../assembly/records/layout.js";
import { plural } from "../../model/helpers/words.js";
import { InputError } from "../../model/public/errors.js";
import { pricedUntil } from "../site/known-prices.js";
import { stepsOf } from "../site/meter-log.js";
import type { SiteClock } from "./clock.js";
import type { Place } from "./sequence.js";
import type { Settings } from "./settings.js";
import type { Entry, Step } from "./steps.js";

export interface UsedForecast {
  /** For the slots after this one, in turn. */
  entries: Entry[];
  /** So many of them are the window. The others give only their prices. */
  window: number;
  /** How many slots, with this one, have prices that count as known in advance. 0 if none do. */
  priced: number;
  /** Whether the data ends with the last entry. */
  dataEnds: boolean;
}

/** The entries from the next slot on, as far as their times follow each other and each has a price. */
function inSequence(
  { forecast }: Step,
  { time }: Place,
  clock: SiteClock,
  hasTariff: boolean,
  notices: string[],
): Entry[] {
  const entries: Entry[] = [];
  let before = time;
  for (const [i, entry] of forecast.entries()) {
    if (entry.time !== undefined && time) {
      const place = `forecast[${i}].time`;
      const slot = (clock.read(entry.time, place, before).at - time.at) / clock.step;
      // A day's list of prices begins at midnight.
      if (entries.length === 0 && slot < 0.5) continue;
      if (slot < entries.length + 0.9)
        throw new InputError(
          place,
          `expected ${clock.format(time, entries.length + 1)}, got ${entry.time}. Give one entry for each slot, in order.`,
        );
      if (slot > entries.length + 1.1) {
        notices.push(`The forecast has no entry for ${clock.format(time, entries.length + 1)}, so it ends there.`);
        break;
      }
    }
    if (entry.pricePerKwh === undefined && !hasTariff) {
      notices.push(`forecast[${i}] has no pricePerKwh, so the forecast ends there.`);
      break;
    }
    entries.push(entry);
    before &&= { ...before, at: before.at + clock.step };
  }
  return entries;
}

export function useForecast(
  step: Step,
  place: Place,
  wallOf: (slot: number) => number,
  clock: SiteClock,
  settings: Settings,
  notices: string[],
): UsedForecast {
  const { policy, published, slotHours, tariff } = settings;
  const all = inSequence(step, place, clock, tariff !== undefined, notices);
  const firstBare = all.findIndex(({ loadKw }) => loadKw === undefined);
  const full = firstBare < 0 ? all.length : firstBare;
  const { stepHours } = stepsOf(slotHours);
  const reach = Math.floor(((MOST_WINDOW_STEPS - 2) * stepHours) / slotHours);
  const window = Math.min(full, settings.window ?? reach);
  const learns = policy === "adaptive";
  let priced =
    learns && (firstBare >= 0 || published !== undefined) ? Math.min(all.length, Math.max(window, reach)) : 0;
  if (published !== undefined) {
    const until = pricedUntil(wallOf(0), published);
    while (priced > 0 && wallOf(priced) >= until) priced--;
  }
  const entries = all.slice(0, Math.max(window, priced));
  if (window < full) {
    const mend = settings.window === undefined ? "" : " To use more, give a longer window.";
    const rest = priced > window ? ", but for its prices" : "";
    notices.push(`The forecast has ${plural(full, "slot")}, and is cut to the window of ${window}${rest}.${mend}`);
  } else if (entries.length < all.length)
    notices.push(
      learns
        ? `The forecast has ${plural(all.length, "slot")}, and is cut to the ${entries.length} whose prices are published and within reach.`
        : `The forecast is cut to the ${plural(window, "slot")} with a loadKw. Only adaptive can use prices alone.`,
    );
  if (all.slice(full).some(({ loadKw, heatKw, renewableKw }) => (loadKw ?? heatKw ?? renewableKw) !== undefined))
    notices.push(`Entry ${full + 1} of the forecast has no loadKw, so from there on only prices are used.`);
  return {
    entries,
    window,
    priced: priced && priced + 1,
    dataEnds: step.last && entries.at(-1) === step.forecast.at(-1),
  };
}
