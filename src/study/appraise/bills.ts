// A schedule's cost by month and by part.

import { costPerKwh, runningCostIn } from "../../../assembly/records/problem.js";
import { peaksOf } from "../../engine/bill/peaks.js";
import { asGeneral } from "../../engine/site/general-problem.js";
import type { Site } from "../../engine/site/site.js";
import { STORE_NAMES } from "../../model/public/plant.js";
import type { Cost, ScheduleSeries } from "../../model/public/results.js";
import { noCost } from "../../model/theory/cost.js";
import { isGeneral } from "../../model/theory/strategies.js";
import type { Month } from "../../model/time/months.js";

export function monthlyCosts(
  { plant, trace, fleet, problem: own }: Site,
  series: ScheduleSeries,
  months: readonly Month[],
): Cost[] {
  const problem = isGeneral(own) ? own : asGeneral(own, plant, trace, fleet, trace);
  const { slotHours, limits } = problem;
  const demand = new Float64Array(problem.slots);
  peaksOf(problem, series.gridKw, demand);
  return months.map(({ from, to }) => {
    const cost = noCost();
    for (let t = from; t < to; t++) {
      cost.grid += problem.measured.price[t] * series.gridKw[t] * slotHours;
      cost.heat += problem.heatPrice[t] * series.boilerKw[t] * slotHours;
      cost.export -= limits.exportPrice[t] * (series.exportKw?.[t] ?? 0) * slotHours;
      cost.unserved += limits.unservedCost * (series.unservedKw?.[t] ?? 0) * slotHours;
      cost.demand += demand[t];
      STORE_NAMES.forEach(
        (name, s) => (cost.wear += limits.stores[s].wearCost * (series[name]?.dischargeKw[t] ?? 0) * slotHours),
      );
      fleet.members.forEach(({ position }, n) => {
        const unit = series.units.at(position);
        if (!unit?.on[t]) return;
        cost.energy += costPerKwh(problem, n, t) * unit.outputKw[t] * slotHours;
        cost.running += runningCostIn(problem, n, t);
        if (!(t === 0 ? limits.units[n].initialOn : unit.on[t - 1])) cost.startup += problem.units[n].startupCost;
      });
    }
    return { ...cost, total: Object.values<number>({ ...cost }).reduce((sum, part) => sum + part) };
  });
}
