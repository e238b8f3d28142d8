import type { Backend } from "../backend/backend.js";
import { forecastSchema } from "../model/options.js";
import type { CompareOptions } from "../model/requests.js";
import type { CompareResult } from "../model/results.js";
import { check, record } from "../model/schema.js";
import { POLICY_NAMES } from "../model/vocabulary.js";
import { strategyOf } from "./fleet.js";
import { costOf, savingOf, shareOfOptimum, startsOf } from "./ledger.js";
import { openRequest, requestEntries, settingOf } from "./request.js";

const optionsSchema = record({ ...requestEntries, forecast: forecastSchema });

export function compare(backend: Backend, input: CompareOptions): CompareResult {
  const request = openRequest(check(optionsSchema, input, ""));
  const { problem, forecast } = request.site;
  const strategies = POLICY_NAMES.map((policy) => strategyOf(policy, request.tunings));
  const outcomes = backend.schedule(problem, strategies, false);
  const costs = outcomes.map((outcome) => costOf(problem, outcome));
  const gridOnly = costs[POLICY_NAMES.indexOf("grid-only")].total;
  const optimum = costs[POLICY_NAMES.indexOf("optimal")].total;
  const policies = POLICY_NAMES.map((policy, i) => ({
    policy,
    cost: costs[i],
    ...savingOf(costs[i].total, gridOnly),
    shareOfOptimum: shareOfOptimum(costs[i].total, gridOnly, optimum),
    starts: startsOf(outcomes[i]),
  }));
  return { forecast, ...settingOf(request, backend.name), policies };
}
