// A schedule's flows and cost, slot by slot.
import { FORCED_STOP, type Outcome } from "../../kernels/backend.js";
import type { ScheduleSeries } from "../../model/public/results.js";
import { costPerKwh, isGeneral, type Problem } from "../../model/records/problem.js";
import { canExport, exportIn, shortfall } from "./ledger.js";

function unitSeries({ detail, forcedStops }: Outcome["units"][number]): ScheduleSeries["units"] {
  if (!detail) return [];
  const { states, outputKw } = detail;
  if (forcedStops === 0) return [{ on: states, outputKw }];
  return [
    {
      on: states.map((state) => +(state === 1)),
      outputKw,
      forcedStop: states.map((state) => +(state === FORCED_STOP)),
    },
  ];
}

/** Needs an outcome with detail. The units stay in merit order. */
export function seriesOf(problem: Problem, outcome: Outcome): ScheduleSeries {
  const { slots, slotHours, heatPrice } = problem;
  const { residual, heat, price } = problem.measured;
  const [gridKw, boilerKw, curtailedKw, cost] = Array.from({ length: 4 }, () => new Float64Array(slots));
  for (let t = 0; t < slots; t++) {
    gridKw[t] = shortfall(residual[t], outcome.generatedKw[t]);
    boilerKw[t] = shortfall(heat[t], outcome.recoveredKw[t]);
    curtailedKw[t] = residual[t] < 0 ? -residual[t] : 0;
    cost[t] = (price[t] * gridKw[t] + heatPrice[t] * boilerKw[t]) * slotHours;
  }
  const units = outcome.units.flatMap(unitSeries);
  const general = isGeneral(problem) ? problem : undefined;
  units.forEach(({ on, outputKw }, n) => {
    if (outcome.units[n].runSlots === 0) return;
    const { energyCost, runningCost, startupCost } = problem.units[n];
    const initialOn = general?.limits.units[n].initialOn ?? false;
    for (let t = 0; t < slots; t++) {
      if (!on[t]) continue;
      const starts = t === 0 ? !initialOn : !on[t - 1];
      const perKwh = general ? costPerKwh(general, n, t) : energyCost;
      cost[t] += perKwh * outputKw[t] * slotHours + runningCost + (starts ? startupCost : 0);
    }
  });
  const series = { units, gridKw, boilerKw, curtailedKw, cost };
  if (!canExport(problem)) return series;
  const exportKw = outcome.generatedKw.map((generated, t) => {
    const { sold, curtailed } = exportIn(problem, t, generated);
    curtailedKw[t] = curtailed;
    cost[t] -= problem.limits.exportPrice[t] * sold * slotHours;
    return sold;
  });
  return { ...series, exportKw };
}
