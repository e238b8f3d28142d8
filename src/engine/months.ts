// A schedule's cost together with its monthly grid peaks.
import type { Outcome } from "../backend/backend.js";
import { formatTime, slotAt, slotClock } from "../model/clock.js";
import type { Cost, MonthlyPeak } from "../model/results.js";
import { costOf } from "./ledger.js";
import type { Site } from "./site.js";

const HOURS_IN_MONTH = 730;

/** Returns a function that costs outcomes on this site. */
export function billing({
  trace,
  problem,
}: Site): (outcome: Outcome) => { cost: Cost; monthlyGridPeaks: MonthlyPeak[] } {
  const timeOf = slotClock(trace);
  const [months, ends]: [string[], number[]] = [[], []];
  for (let slot = 0; slot < problem.slots; ends.push(slot)) {
    const wall = timeOf?.(slot).wall;
    const date = new Date(wall ?? 0);
    const number = Math.floor((slot * trace.slotHours) / HOURS_IN_MONTH + 1e-9) + 1;
    months.push(wall === undefined ? String(number) : formatTime({ wall }).slice(0, 7));
    const next =
      slotAt(trace, formatTime({ wall: Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + 1) })) ??
      (number * HOURS_IN_MONTH) / trace.slotHours;
    slot = Math.min(problem.slots, Math.max(slot + 1, Math.ceil(next - 1e-9)));
  }
  return (outcome) => {
    const peaks: number[] = [];
    const cost = costOf(problem, outcome, ends, peaks);
    return { cost, monthlyGridPeaks: months.map((month, i) => ({ month, peakKw: peaks[i] })) };
  };
}
