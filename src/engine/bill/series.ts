// A schedule's flows and cost, slot by slot.

import { changeFrom } from "../../../assembly/planner/curve.js";
import type { StoreLimits } from "../../../assembly/records/limits.js";
import { FORCED_STOP, type Outcome } from "../../../assembly/records/outcome.js";
import { costPerKwh, type GeneralProblem, type Problem, runningCostIn } from "../../../assembly/records/problem.js";
import { clamp } from "../../../assembly/target/numbers.js";
import { STORE_NAMES } from "../../model/public/plant.js";
import type { ScheduleSeries, StoreSeries } from "../../model/public/results.js";
import { isGeneral } from "../../model/theory/strategies.js";
import { type Flows, flowsOf } from "./flows.js";
import { peaksOf } from "./peaks.js";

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

export function storeSeries(
  { slots, slotHours }: Problem,
  store: StoreLimits,
  flows: Float64Array | undefined,
): StoreSeries {
  const [chargeKw, dischargeKw, levelKwh] = Array.from({ length: 3 }, () => new Float64Array(slots));
  for (let t = 0, level = store.initialLevel; t < slots; t++) {
    const flow = flows?.[t] ?? 0;
    (flow > 0 ? dischargeKw : chargeKw)[t] = Math.abs(flow);
    levelKwh[t] = level = clamp(level * store.kept + changeFrom(store, flow, slotHours), 0, store.capacity);
  }
  return { chargeKw, dischargeKw, levelKwh };
}

/** The series that only some sites have. Adds their costs to `cost`. */
function generalSeries(
  problem: GeneralProblem,
  outcome: Outcome,
  flows: Flows,
  cost: Float64Array,
): Partial<ScheduleSeries> {
  const { limits, slots, slotHours } = problem;
  const { exportKw, unservedKw } = flows;
  const series: Partial<ScheduleSeries> = {
    ...(limits.exportLimit > 0 && { exportKw }),
    ...(limits.sheds && { unservedKw }),
  };
  for (let t = 0; t < slots; t++)
    cost[t] += (limits.unservedCost * unservedKw[t] - limits.exportPrice[t] * exportKw[t]) * slotHours;
  limits.stores.forEach((store, s) => {
    if (store.capacity === 0) return;
    const { dischargeKw } = (series[STORE_NAMES[s]] = storeSeries(problem, store, outcome.choices?.storeKw[s]));
    for (let t = 0; t < slots; t++) cost[t] += store.wearCost * dischargeKw[t] * slotHours;
  });
  peaksOf(problem, flows.gridKw, cost);
  return series;
}

/** Needs an outcome with detail. The units stay in merit order. */
export function seriesOf(problem: Problem, outcome: Outcome): ScheduleSeries {
  const { slots, slotHours, heatPrice, measured } = problem;
  const flows = flowsOf(problem, outcome);
  const { gridKw, boilerKw, curtailedKw } = flows;
  const cost = new Float64Array(slots);
  for (let t = 0; t < slots; t++) cost[t] = (measured.price[t] * gridKw[t] + heatPrice[t] * boilerKw[t]) * slotHours;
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
      cost[t] +=
        perKwh * outputKw[t] * slotHours +
        (general ? runningCostIn(general, n, t) : runningCost) +
        (starts ? startupCost : 0);
    }
  });
  return { units, gridKw, boilerKw, curtailedKw, cost, ...(general && generalSeries(general, outcome, flows, cost)) };
}
