import * as v from "valibot";
import type { Backend, Outcome } from "../backend/backend.js";
import { forecastSchema } from "../model/options.js";
import { isReal } from "../model/problem.js";
import type { CompareOptions } from "../model/requests.js";
import type { ComparedPolicy, CompareResult } from "../model/results.js";
import { DistinctStrategies } from "../model/rule.js";
import { check, record } from "../model/schema.js";
import { POLICY_NAMES } from "../model/vocabulary.js";
import { strategyOf } from "./fleet.js";
import { failedAssumptions, fleetRatio } from "./guarantees.js";
import { forcedStopsOf, savingOf, shareOfOptimum, startsOf } from "./ledger.js";
import { billing } from "./months.js";
import { forcedStopNotices, optimumNotices, optimumOf, standingOf } from "./optimum.js";
import { openRequest, requestEntries, settingOf } from "./request.js";

const optionsSchema = record({ ...requestEntries, forecast: forecastSchema, optimum: v.optional(v.unknown()) });

type Tally = Pick<ComparedPolicy, "cost" | "monthlyGridPeaks" | "starts" | "forcedStops">;

export function compare(backend: Backend, input: CompareOptions): CompareResult {
  const options = check(optionsSchema, input, "");
  const request = openRequest(options);
  const { site, tunings } = request;
  const bill = billing(site);
  const tally = (outcome: Outcome): Tally => ({
    ...bill(outcome),
    starts: startsOf(outcome),
    forcedStops: forcedStopsOf(outcome),
  });
  // The kernels find the optimum of the paper's plants in the same pass as the other policies.
  const searched = isReal(site.problem) ? optimumOf(backend, site, "quick", options.optimum) : undefined;
  const strategies = new DistinctStrategies();
  const places = POLICY_NAMES.map((policy) =>
    searched && policy === "optimal" ? -1 : strategies.add(strategyOf(policy, tunings)),
  );
  const distinct = backend.schedule(site.problem, strategies.list, false).map(tally);
  let best = searched ? tally(searched.outcome) : distinct[places[POLICY_NAMES.indexOf("optimal")]];
  if (searched && searched.standing.kind !== "exact") {
    for (const online of distinct) if (online.forcedStops === 0 && online.cost.total < best.cost.total) best = online;
  }
  const optimum = standingOf(
    best.cost.total,
    searched?.standing.lowerBound ?? best.cost.total,
    searched?.standing.kind,
  );
  const gridOnly = distinct[places[POLICY_NAMES.indexOf("grid-only")]].cost.total;
  const failed = failedAssumptions(site);
  const policies = POLICY_NAMES.map((policy, i): ComparedPolicy => {
    const { cost, starts, forcedStops, monthlyGridPeaks } = distinct[places[i]] ?? best;
    return {
      policy,
      cost: { ...cost },
      ...savingOf(cost.total, gridOnly),
      shareOfOptimum: shareOfOptimum(cost.total, gridOnly, optimum),
      starts,
      forcedStops,
      monthlyGridPeaks: monthlyGridPeaks.map((peak) => ({ ...peak })),
      ratio: fleetRatio(policy, tunings, failed),
    };
  });
  const notices = [...site.notices, ...optimumNotices(optimum), ...forcedStopNotices(policies)];
  return {
    forecast: site.forecast,
    ...settingOf(request, backend.name),
    notices,
    policies,
    optimum,
    failedAssumptions: failed,
  };
}
