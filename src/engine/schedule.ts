import * as v from "valibot";
import type { Backend, Outcome } from "../backend/backend.js";
import { forecastSchema, policySchema } from "../model/options.js";
import type { ScheduleOptions } from "../model/requests.js";
import type { OptimumStanding, ScheduleResult } from "../model/results.js";
import { check, record } from "../model/schema.js";
import { type BackendName, DEFAULT_POLICY, type PolicyName } from "../model/vocabulary.js";
import { inPlantOrder, strategyOf } from "./fleet.js";
import { failedAssumptions, fleetRatio } from "./guarantees.js";
import { gridOnlyCost, savingOf } from "./ledger.js";
import { billing } from "./months.js";
import { optimumNotices, optimumOf } from "./optimum.js";
import { openRequest, type Request, requestEntries, settingOf } from "./request.js";
import { seriesOf } from "./series.js";

const optionsSchema = record({
  ...requestEntries,
  policy: v.optional(policySchema, DEFAULT_POLICY),
  forecast: forecastSchema,
});

/** Needs an outcome with detail. */
export function describeSchedule(
  request: Request,
  backend: BackendName,
  policy: PolicyName,
  outcome: Outcome,
  optimum?: OptimumStanding,
): ScheduleResult {
  const { problem, fleet, forecast, notices } = request.site;
  const { cost, monthlyGridPeaks } = billing(request.site)(outcome);
  const series = seriesOf(problem, outcome);
  const units = fleet.members.map(({ name, unit }, n) => ({
    name,
    capacityKw: unit.capacity,
    starts: outcome.units[n].starts,
    runHours: outcome.units[n].runSlots * problem.slotHours,
    energyKwh: outcome.units[n].outputKwSlots * problem.slotHours,
    forcedStops: outcome.units[n].forcedStops,
  }));
  const forcedStops = series.units.flatMap(({ forcedStop = [] }, n) =>
    [...forcedStop].flatMap((forced, slot) => (forced ? { unit: units[n].name, slot } : [])),
  );
  const failed = failedAssumptions(request.site);
  return {
    policy,
    forecast,
    ...settingOf(request, backend),
    notices: [...notices, ...(optimum ? optimumNotices(optimum) : [])],
    cost,
    ...savingOf(cost.total, gridOnlyCost(problem)),
    ...(optimum ? { optimum } : {}),
    units: inPlantOrder(fleet, units),
    forcedStops: forcedStops.sort((a, b) => a.slot - b.slot),
    monthlyGridPeaks,
    ratio: fleetRatio(policy, request.tunings, failed),
    failedAssumptions: failed,
    series: { ...series, units: inPlantOrder(fleet, series.units) },
  };
}

export function schedule(backend: Backend, input: ScheduleOptions): ScheduleResult {
  const { policy, ...options } = check(optionsSchema, input, "");
  const request = openRequest(options);
  if (policy === "optimal") {
    const { outcome, standing } = optimumOf(backend, request.site, "schedule");
    return describeSchedule(request, backend.name, policy, outcome, standing);
  }
  const [outcome] = backend.schedule(request.site.problem, [strategyOf(policy, request.tunings)], true);
  return describeSchedule(request, backend.name, policy, outcome);
}
