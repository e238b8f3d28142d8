// General plants over whole traces, under a rule for each unit.

import { Forecaster } from "../forecaster.js";
import type { Noise } from "../records/noise.js";
import type { Outcome, Runs } from "../records/outcome.js";
import type { GeneralProblem } from "../records/problem.js";
import type { Strategy } from "../records/rule.js";
import { PASSIVE } from "./meter.js";
import { Operator } from "./operator.js";
import { emptyOutcome, emptyRuns, recordSlot } from "./outcome.js";
import { Wishes } from "./wishes.js";

export function scheduleGeneral(problem: GeneralProblem, strategies: Strategy[], detail: bool): Outcome[] {
  const wishes = new Wishes(problem);
  const operator = new Operator(problem, PASSIVE);
  const outcomes: Outcome[] = [];
  for (let s = 0; s < strategies.length; s++) {
    outcomes.push(emptyOutcome(problem, detail));
    wishes.decide(strategies[s], problem.seen);
    operator.reset();
    for (let t = 0; t < problem.slots; t++) {
      wishes.operate(operator, strategies[s], t);
      recordSlot(operator, outcomes[s], t);
    }
  }
  return outcomes;
}

/** One run after another. Wasm has montecarlo/general.ts in its place, which takes 64 at once. */
export function simulateInTurn(
  problem: GeneralProblem,
  strategies: Strategy[],
  noise: Noise,
  firstRun: i32,
  count: i32,
): Runs[] {
  const forecaster = new Forecaster(noise, problem.measured);
  const view = forecaster.emptyView();
  const wishes = new Wishes(problem);
  const operator = new Operator(problem, PASSIVE);
  const results: Runs[] = [];
  for (let s = 0; s < strategies.length; s++) results.push(emptyRuns(count));
  for (let run = 0; run < count; run++) {
    forecaster.fill(firstRun + run, view);
    for (let s = 0; s < strategies.length; s++) {
      wishes.decide(strategies[s], view);
      operator.reset();
      let saved: f64 = 0;
      for (let t = 0; t < problem.slots; t++) {
        saved += wishes.operate(operator, strategies[s], t);
        results[s].starts += operator.starts;
        results[s].forcedStops += operator.forcedStops;
      }
      results[s].saved[run] = saved;
    }
  }
  return results;
}
