// From what the units did to what was bought and what it all cost.
import type { Outcome } from "../backend/backend.js";
import type { Problem } from "../model/problem.js";
import type { Cost, Saving } from "../model/results.js";

/** What is left of a demand. Layers that add up to it may miss by a rounding error, which is no demand. */
export function shortfall(demand: number, supplied: number): number {
  const rest = demand - supplied;
  return rest > 1e-12 * supplied ? rest : 0;
}

export function costOf(problem: Problem, outcome: Outcome): Cost {
  const { slots, slotHours, heatPrice } = problem;
  const { residual, heat: heatDemand, price } = problem.real;
  const { generatedKw, recoveredKw } = outcome;
  let grid = 0;
  let heat = 0;
  for (let t = 0; t < slots; t++) {
    grid += price[t] * shortfall(residual[t], generatedKw[t]);
    heat += heatPrice[t] * shortfall(heatDemand[t], recoveredKw[t]);
  }
  const cost = { total: 0, grid: grid * slotHours, heat: heat * slotHours, energy: 0, running: 0, startup: 0 };
  problem.units.forEach((unit, n) => {
    cost.energy += outcome.units[n].costKwSlots * slotHours;
    cost.running += outcome.units[n].runSlots * unit.runningCost;
    cost.startup += outcome.units[n].starts * unit.startupCost;
  });
  cost.total = cost.grid + cost.heat + cost.energy + cost.running + cost.startup;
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

export function savingOf(total: number, gridOnly: number): Saving {
  const saving = gridOnly - total;
  return { saving, savingFraction: gridOnly > 0 && total >= 0 ? saving / gridOnly : null };
}

export function shareOfOptimum(total: number, gridOnly: number, optimum: number): number | null {
  const possible = gridOnly - optimum;
  return possible > 1e-9 * Math.abs(gridOnly) ? (gridOnly - total) / possible : null;
}
