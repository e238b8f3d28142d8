// Numbers and settings in words, the same in the terminal and in reports.

import { formatCount, formatSlot, joinWithAnd, plural, tidy } from "../../model/helpers/words.js";
import type { MonthlyPeak, OptimumStanding, ScheduleResult, Setting, Totals } from "../../model/public/results.js";
import type { SimulatedError } from "../../model/public/study-results.js";

/** Whole money, unless the sums in hand, about `scale`, are so small that cents matter. */
export function money(value: number, scale = value): string {
  return formatCount(value, Math.abs(scale) < 10_000 ? 2 : 0);
}

export function percent(fraction: number | null): string {
  return fraction === null ? "n/a" : `${formatCount(100 * fraction, 1)} %`;
}

export function describeSetting({ slots, slotHours, window }: Setting): string {
  return `${plural(slots, "slot")} of ${formatSlot(slotHours)}, a window of ${plural(window, "slot")}`;
}

export function describeError({ noise, renewableSd, heatSd, loadSd, priceSd, persistence }: SimulatedError): string {
  const law = noise === "gaussian" ? "Gaussian" : "Hyperbolic";
  const parts = [
    `${tidy(100 * renewableSd)} % of renewable capacity`,
    `${tidy(100 * heatSd)} % of peak heat`,
    ...(loadSd > 0 ? [`${tidy(100 * loadSd)} % of peak load`] : []),
    ...(priceSd > 0 ? [`${tidy(100 * priceSd)} % of the mean absolute price`] : []),
  ];
  const sizes = joinWithAnd(parts);
  return `${law} forecast errors of ${sizes}${persistence > 0 ? `, with persistence ${persistence}` : ""}`;
}

/** `optimal` goes by that name only where it is proved. */
export function policyLabel(policy: string, optimum: OptimumStanding | null | undefined): string {
  return policy === "optimal" && optimum && optimum.kind !== "exact" ? "best found" : policy;
}

export function describePeak(peaks: readonly MonthlyPeak[]): string {
  const top = peaks.reduce((a, b) => (b.peakKw > a.peakKw ? b : a));
  const low = peaks.reduce((least, { peakKw }) => Math.min(least, peakKw), Infinity);
  return peaks.length === 1
    ? `Grid peak: ${formatCount(top.peakKw)} kW`
    : `Monthly grid peak: from ${formatCount(low)} kW to ${formatCount(top.peakKw)} kW (month ${top.month})`;
}

export function describeForcedStops(stops: ScheduleResult<string>["forcedStops"]): string[] {
  const first = stops
    .slice(0, 3)
    .map(({ unit, slot }) => `${unit} in slot ${slot}`)
    .join(", ");
  return stops.length > 0
    ? [`${plural(stops.length, "forced stop")}: ${first}${stops.length > 3 ? ", and so on" : ""}`]
    : [];
}

/** One line, or none if all of it is 0. */
export function describeLosses({ unservedKwh, curtailedKwh, dumpedHeatKwh }: Totals): string[] {
  const parts = Object.entries({
    "Load unserved": unservedKwh,
    "Renewables curtailed": curtailedKwh,
    "Heat dumped": dumpedHeatKwh,
  });
  const line = parts.flatMap(([label, kwh]) => (kwh > 0 ? `${label}: ${formatCount(kwh)} kWh.` : [])).join(" ");
  return line ? [line] : [];
}
