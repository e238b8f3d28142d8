import type { Backend } from "../backend/backend.js";
import { forecastSchema } from "../model/options.js";
import type { CompareOptions } from "../model/requests.js";
import type { CompareResult } from "../model/results.js";
import { DistinctStrategies } from "../model/rule.js";
import { check, record } from "../model/schema.js";
import { POLICY_NAMES } from "../model/vocabulary.js";
import { strategyOf } from "./fleet.js";
import { failedAssumptions, fleetRatio } from "./guarantees.js";
import { costOf, savingOf, shareOfOptimum, startsOf } from "./ledger.js";
import { openRequest, requestEntries, settingOf } from "./request.js";

const optionsSchema = record({ ...requestEntries, forecast: forecastSchema });

export function compare(backend: Backend, input: CompareOptions): CompareResult {
  const request = openRequest(check(optionsSchema, input, ""));
  const { problem, forecast } = request.site;
  const strategies = new DistinctStrategies();
  const places = POLICY_NAMES.map((policy) => strategies.add(strategyOf(policy, request.tunings)));
  const distinct = backend
    .schedule(problem, strategies.list, false)
    .map((outcome) => ({ cost: costOf(problem, outcome), starts: startsOf(outcome) }));
  const results = places.map((place) => distinct[place]);
  const gridOnly = results[POLICY_NAMES.indexOf("grid-only")].cost.total;
  const optimum = results[POLICY_NAMES.indexOf("optimal")].cost.total;
  const failed = failedAssumptions(request.site);
  const policies = POLICY_NAMES.map((policy, i) => ({
    policy,
    cost: { ...results[i].cost },
    ...savingOf(results[i].cost.total, gridOnly),
    shareOfOptimum: shareOfOptimum(results[i].cost.total, gridOnly, optimum),
    starts: results[i].starts,
    ratio: fleetRatio(policy, request.tunings, failed),
  }));
  return { forecast, ...settingOf(request, backend.name), policies, failedAssumptions: failed };
}
