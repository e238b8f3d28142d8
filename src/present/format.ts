// Numbers and settings in words, the same in the terminal and in reports.
import type { Setting } from "../model/results.js";
import type { SimulatedError } from "../model/study-results.js";
import type { Forecast } from "../model/vocabulary.js";
import { formatCount, formatSlot, plural, tidy } from "../model/words.js";

/** Whole money, unless the sums in hand, about `scale`, are so small that cents matter. */
export function money(value: number, scale = value): string {
  return formatCount(value, Math.abs(scale) < 10_000 ? 2 : 0);
}

export function percent(fraction: number | null): string {
  return fraction === null ? "n/a" : `${formatCount(100 * fraction, 1)} %`;
}

export function describeSetting({ slots, slotHours, window }: Omit<Setting, "notices">): string {
  return `${plural(slots, "slot")} of ${formatSlot(slotHours)}, a window of ${plural(window, "slot")}`;
}

export function describeForecast(forecast: Forecast): string {
  return forecast === "perfect" ? "a perfect forecast" : "the forecast given in the trace";
}

export function describeError({ noise, renewableSd, heatSd, persistence }: SimulatedError): string {
  const law = noise === "gaussian" ? "Gaussian" : "Hyperbolic";
  const sizes = `${tidy(100 * renewableSd)} % of renewable capacity and ${tidy(100 * heatSd)} % of peak heat`;
  return `${law} forecast errors of ${sizes}${persistence > 0 ? `, with persistence ${persistence}` : ""}`;
}
