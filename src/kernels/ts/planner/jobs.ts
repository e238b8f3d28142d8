// The planner over whole traces.
import type { Layout } from "../../../model/records/layout.js";
import type { GeneralProblem } from "../../../model/records/problem.js";
import type { Foreseen } from "../../backend.js";
import type { PlannedProblem, Planning } from "../../planned.js";
import { emptyOutcome, recordChoices, recordSlot } from "../general/outcome.js";
import { forecaster } from "../montecarlo/errors.js";
import { Foresight } from "./foresight.js";
import { Planner } from "./planner.js";

/** There will be at most `steps` steps of history. */
export function openPlanner(
  problem: PlannedProblem,
  window: number,
  runs = 1,
  steps = problem.history.past.slots,
): Planner {
  return new Planner(problem, problem.layout, window, problem.history.stepsPerDay, steps, runs);
}

export const planning: Planning = {
  schedule(problem, window, detail) {
    const planner = openPlanner(problem, window);
    const outcome = emptyOutcome(problem, detail);
    for (let t = 0; t < problem.slots; t++) {
      planner.open(problem.history, t, true);
      planner.step(problem.seen);
      recordSlot(planner.operator, outcome, t);
      recordChoices(planner.operator, planner.flows, outcome, t);
    }
    return outcome;
  },
  simulate(problem, window, noise, { from, count }) {
    const planner = openPlanner(problem, window, count);
    const { operator } = planner;
    const forecast = forecaster(noise, problem.measured);
    const each = Array.from({ length: count }, (_, run) => {
      const seen = forecast(from + run);
      const view = { ...seen, residual: seen.residual.slice(), heat: seen.heat.slice() };
      return { view, state: operator.state.slice(), levels: planner.levels.slice() };
    });
    const runs = { saved: new Float64Array(count), starts: 0, forcedStops: 0 };
    for (let t = 0; t < problem.slots; t++) {
      planner.open(problem.history, t, true);
      each.forEach(({ view, state, levels }, run) => {
        planner.stretch.run = run;
        planner.levels = levels;
        operator.state = state;
        runs.saved[run] += planner.step(view);
        runs.starts += operator.starts;
        runs.forcedStops += operator.forcedStops;
      });
    }
    return runs;
  },
};

export function foresee(problem: GeneralProblem, layout: Layout, trials: number): Foreseen {
  const foresight = new Foresight(problem, layout);
  foresight.plan(trials);
  return { saved: foresight.saved, running: foresight.running, levels: foresight.levels, caps: foresight.search.caps };
}
