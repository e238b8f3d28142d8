import type { Backend } from "../backend/backend.js";
import { costOf, startsOf } from "../engine/ledger.js";
import type { Problem } from "../model/problem.js";
import type { Strategy } from "../model/rule.js";
import type { Sample } from "./runs.js";

/** Samples for strategies whose runs are all alike, because there is no error or they read no forecast. */
export function certainSamples(backend: Backend, problem: Problem, strategies: readonly Strategy[]): Sample[] {
  if (strategies.length === 0) return [];
  return backend.schedule(problem, strategies, false).map((outcome) => ({
    costs: Float64Array.of(costOf(problem, outcome).total),
    starts: startsOf(outcome),
  }));
}
