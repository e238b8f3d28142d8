import * as v from "valibot";
import type { Backend } from "../backend/backend.js";
import { forecastSchema, policySchema } from "../model/options.js";
import type { ScheduleOptions } from "../model/requests.js";
import type { ScheduleResult } from "../model/results.js";
import { check, record } from "../model/schema.js";
import { DEFAULT_POLICY } from "../model/vocabulary.js";
import { inPlantOrder, strategyOf } from "./fleet.js";
import { failedAssumptions, fleetRatio } from "./guarantees.js";
import { costOf, gridOnlyCost, savingOf } from "./ledger.js";
import { openRequest, requestEntries, settingOf } from "./request.js";
import { seriesOf } from "./series.js";

const optionsSchema = record({
  ...requestEntries,
  policy: v.optional(policySchema, DEFAULT_POLICY),
  forecast: forecastSchema,
});

export function schedule(backend: Backend, input: ScheduleOptions): ScheduleResult {
  const options = check(optionsSchema, input, "");
  const request = openRequest(options);
  const { problem, fleet, forecast } = request.site;
  const [outcome] = backend.schedule(problem, [strategyOf(options.policy, request.tunings)], true);
  const cost = costOf(problem, outcome);
  const series = seriesOf(problem, outcome);
  const units = fleet.members.map(({ name, unit }, n) => ({
    name,
    capacityKw: unit.capacity,
    starts: outcome.units[n].starts,
    runHours: outcome.units[n].runSlots * problem.slotHours,
    energyKwh: outcome.units[n].outputKwSlots * problem.slotHours,
  }));
  const failed = failedAssumptions(request.site);
  return {
    policy: options.policy,
    forecast,
    ...settingOf(request, backend.name),
    cost,
    ...savingOf(cost.total, gridOnlyCost(problem)),
    units: inPlantOrder(fleet, units),
    ratio: fleetRatio(options.policy, request.tunings, failed),
    failedAssumptions: failed,
    series: { ...series, units: inPlantOrder(fleet, series.units) },
  };
}
