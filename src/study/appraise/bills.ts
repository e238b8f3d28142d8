// A schedule's cost by month and by part.

import { bookCosts } from "../../engine/bill/series.js";
import type { Site } from "../../engine/site/site.js";
import type { Cost, ScheduleSeries } from "../../model/public/results.js";
import { sumOf } from "../../model/public/trace.js";
import { noCost } from "../../model/theory/cost.js";
import { listMonths } from "../../model/time/months.js";
import { upkeepPerKwh, type Bill } from "./year.js";

export function monthlyBills({ trace, fleet, problem }: Site, series: ScheduleSeries): Bill[] {
  const units = fleet.members.flatMap(({ position }) => series.units[position] ?? []);
  const rows = new Map<keyof Cost, Float64Array>();
  const rowOf = (part: keyof Cost): Float64Array =>
    rows.get(part) ?? (rows.set(part, new Float64Array(problem.slots)).get(part) as Float64Array);
  bookCosts(problem, { ...series, units }, rowOf);
  return listMonths(trace, problem.slots).map(({ from, to }) => {
    const cost = noCost();
    for (const [part, row] of rows) cost.total += cost[part] = sumOf(row.subarray(from, to));
    const upkeep = units.reduce((sum, { on, outputKw }, n) => {
      const { generator } = fleet.members[n];
      const runSlots = on.subarray(from, to).reduce((count, state) => count + state, 0);
      return (
        sum + upkeepPerKwh(generator) * sumOf(outputKw.subarray(from, to)) + generator.runningCostPerHour * runSlots
      );
    }, 0);
    return { cost, fuelCost: cost.energy + cost.running - upkeep * problem.slotHours };
  });
}
