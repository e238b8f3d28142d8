// From what the units did to what was bought and sold, and what it all cost.
import type { Outcome } from "../../kernels/backend.js";
import type { Cost, OptimumStanding, Saving } from "../../model/public/results.js";
import { isGeneral, type Problem, type GeneralProblem } from "../../model/records/problem.js";

/** What is left of a demand. Layers that add up to it may miss by a rounding error, which is no demand. */
export function shortfall(demand: number, supplied: number): number {
  const rest = demand - supplied;
  // No branch, since the processor could not predict one. Adding 0 turns -0 into 0.
  return rest * +(rest > 1e-12 * supplied) + 0;
}

export function canExport(problem: Problem): problem is GeneralProblem {
  return isGeneral(problem) && problem.limits.exportLimit > 0;
}

/** The units' surplus has to be sold. The renewables' is, where there is room and it earns something. */
export function exportIn(
  { measured, limits }: GeneralProblem,
  t: number,
  generated: number,
): { sold: number; curtailed: number } {
  const fromUnits = shortfall(generated, Math.max(0, measured.residual[t]));
  const surplus = Math.max(0, -measured.residual[t]);
  const fromRenewables = limits.exportPrice[t] > 0 ? Math.min(surplus, shortfall(limits.exportLimit, fromUnits)) : 0;
  return { sold: fromUnits + fromRenewables, curtailed: surplus - fromRenewables };
}

function exportCost(problem: GeneralProblem, generatedKw: Float64Array): number {
  let cost = 0;
  for (let t = 0; t < problem.slots; t++)
    cost -= problem.limits.exportPrice[t] * exportIn(problem, t, generatedKw[t]).sold;
  return cost * problem.slotHours;
}

/** Also finds the peak drawn from the grid up to each of `ends`, if there are `peaks` to fill. */
export function costOf(
  problem: Problem,
  outcome: Outcome,
  ends: readonly number[] = [problem.slots],
  peaks?: number[],
): Cost {
  const { slotHours, heatPrice } = problem;
  const { residual, heat: heatDemand, price } = problem.measured;
  const { generatedKw, recoveredKw } = outcome;
  let grid = 0;
  let heat = 0;
  for (let period = 0, t = 0; period < ends.length; period++) {
    let peak = 0;
    for (const end = ends[period]; t < end; t++) {
      const bought = shortfall(residual[t], generatedKw[t]);
      if (bought > peak) peak = bought;
      grid += price[t] * bought;
      heat += heatPrice[t] * shortfall(heatDemand[t], recoveredKw[t]);
    }
    peaks?.push(peak);
  }
  const cost = {
    total: 0,
    grid: grid * slotHours,
    heat: heat * slotHours,
    energy: 0,
    running: 0,
    startup: 0,
    export: 0,
  };
  problem.units.forEach((unit, n) => {
    cost.energy += outcome.units[n].costKwSlots * slotHours;
    cost.running += outcome.units[n].runSlots * unit.runningCost;
    cost.startup += outcome.units[n].starts * unit.startupCost;
  });
  if (canExport(problem)) cost.export = exportCost(problem, generatedKw);
  cost.total = cost.grid + cost.heat + cost.energy + cost.running + cost.startup + cost.export;
  return cost;
}

/** The cost of never running a unit. */
export function gridOnlyCost(problem: Problem): number {
  const nothing = new Float64Array(problem.slots);
  return costOf({ ...problem, units: [] }, { generatedKw: nothing, recoveredKw: nothing, units: [] }).total;
}

export function startsOf(outcome: Outcome): number {
  return outcome.units.reduce((sum, { starts }) => sum + starts, 0);
}

export function forcedStopsOf(outcome: Outcome): number {
  return outcome.units.reduce((sum, { forcedStops }) => sum + forcedStops, 0);
}

export function savingOf(total: number, gridOnly: number): Saving {
  const saving = gridOnly - total;
  return { saving, savingFraction: gridOnly > 0 && total >= 0 ? saving / gridOnly : null };
}

/** The cost that shares are measured against. */
export function yardstickOf({ kind, bestCost, lowerBound }: OptimumStanding): number {
  return kind === "lower-bound" ? lowerBound : bestCost;
}

export function shareOfOptimum(total: number, gridOnly: number, optimum: OptimumStanding): number | null {
  const possible = gridOnly - yardstickOf(optimum);
  return possible > 1e-9 * Math.abs(gridOnly) ? (gridOnly - total) / possible : null;
}
