// A schedule's flows and cost, slot by slot.
import type { Outcome } from "../backend/backend.js";
import type { Problem } from "../model/problem.js";
import type { ScheduleSeries } from "../model/results.js";
import { shortfall } from "./ledger.js";

/** Needs an outcome with detail. The units stay in merit order. */
export function seriesOf(problem: Problem, outcome: Outcome): ScheduleSeries {
  const { slots, slotHours, heatPrice } = problem;
  const { residual, heat, price } = problem.real;
  const [gridKw, boilerKw, curtailedKw, cost] = Array.from({ length: 4 }, () => new Float64Array(slots));
  for (let t = 0; t < slots; t++) {
    gridKw[t] = shortfall(residual[t], outcome.generatedKw[t]);
    boilerKw[t] = shortfall(heat[t], outcome.recoveredKw[t]);
    curtailedKw[t] = residual[t] < 0 ? -residual[t] : 0;
    cost[t] = (price[t] * gridKw[t] + heatPrice[t] * boilerKw[t]) * slotHours;
  }
  const units = outcome.units.flatMap(({ detail }) => detail ?? []);
  units.forEach(({ on, outputKw }, n) => {
    const { energyCost, runningCost, startupCost } = problem.units[n];
    for (let t = 0; t < slots; t++) {
      if (!on[t]) continue;
      const starts = t === 0 || !on[t - 1];
      cost[t] += energyCost * outputKw[t] * slotHours + runningCost + (starts ? startupCost : 0);
    }
  });
  return { units, gridKw, boilerKw, curtailedKw, cost };
}
