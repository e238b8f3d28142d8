// Samples whose runs are all alike.

import type { Outcome } from "../../../assembly/records/outcome.js";
import type { Problem } from "../../../assembly/records/problem.js";
import type { Strategy } from "../../../assembly/records/rule.js";
import { costOf, forcedStopsOf, startsOf } from "../../engine/bill/ledger.js";
import { type Effort, optimumOf } from "../../engine/optimum/optimum.js";
import type { Site } from "../../engine/site/site.js";
import type { Backend } from "../../kernels/backend.js";
import type { OptimumStanding } from "../../model/public/results.js";
import type { PolicyName } from "../../model/public/vocabulary.js";
import type { Sample } from "./runs.js";

export function sampleOf(outcome: Outcome, cost: number): Sample {
  return { costs: Float64Array.of(cost), starts: startsOf(outcome), forcedStops: forcedStopsOf(outcome) };
}

/** For online strategies that read no forecast, or one without error. */
export function certainSamples(backend: Backend, problem: Problem, strategies: readonly Strategy[]): Sample[] {
  if (strategies.length === 0) return [];
  return backend
    .schedule(problem, strategies, false)
    .map((outcome) => sampleOf(outcome, costOf(problem, outcome).total));
}

/** `policies` are those that the user will see, at these windows. */
export function optimumSample(
  backend: Backend,
  site: Site,
  effort: Effort,
  policies: readonly PolicyName[],
  windows: readonly number[],
  solved?: unknown,
): { best: Sample; optimum: OptimumStanding; outcome: Outcome } {
  const isShown = policies.includes("optimal");
  const { outcome, standing } = optimumOf(backend, site, isShown ? "quick" : effort, {
    solved,
    rivals: isShown ? windows : [],
  });
  return { best: sampleOf(outcome, standing.bestCost), optimum: standing, outcome };
}
