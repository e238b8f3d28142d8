// A schedule's cost together with its monthly grid peaks.
import type { Outcome } from "../../kernels/backend.js";
import type { Cost, MonthlyPeak } from "../../model/public/results.js";
import { HOUR, slotClock } from "../../model/time/clock.js";
import type { Site } from "../site/site.js";
import { costOf } from "./ledger.js";

const PLAIN_MONTH = 730 * HOUR;

/** Returns a function that costs outcomes on this site. */
export function billing({
  trace,
  problem,
}: Site): (outcome: Outcome) => { cost: Cost; monthlyGridPeaks: MonthlyPeak[] } {
  const timeOf = slotClock(trace);
  const step = trace.slotHours * HOUR;
  const wallOf = (slot: number): number => timeOf?.(slot).wall ?? Math.round(slot * step);
  const [months, ends]: [string[], number[]] = [[], []];
  for (let slot = 0; slot < problem.slots; ends.push(slot)) {
    const wall = wallOf(slot);
    const date = new Date(wall);
    const [year, month] = [date.getUTCFullYear(), timeOf ? date.getUTCMonth() + 1 : Math.floor(wall / PLAIN_MONTH) + 1];
    const next = timeOf ? Date.UTC(year, month) : month * PLAIN_MONTH;
    months.push(timeOf ? `${year}-${month < 10 ? 0 : ""}${month}` : String(month));
    // A change of clock moves the end by up to an hour either way.
    slot = Math.max(slot + 1, slot + Math.floor((next - wall - HOUR) / step));
    while (slot < problem.slots && wallOf(slot) < next) slot++;
    slot = Math.min(slot, problem.slots);
  }
  return (outcome) => {
    const peaks: number[] = [];
    const cost = costOf(problem, outcome, ends, peaks);
    return { cost, monthlyGridPeaks: months.map((month, i) => ({ month, peakKw: peaks[i] })) };
  };
}
