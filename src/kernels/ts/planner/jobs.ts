// The planner over whole traces.
import type { Layout } from "../../../model/records/layout.js";
import type { GeneralProblem } from "../../../model/records/problem.js";
import type { Foreseen } from "../../backend.js";
import type { PlannedProblem, Planning } from "../../planned.js";
import { emptyOutcome, recordChoices, recordSlot } from "../general/schedule.js";
import { forecaster } from "../montecarlo/errors.js";
import { Foresight } from "./foresight.js";
import { Lessons } from "./lessons.js";
import { Planner } from "./planner.js";

/** There will be at most `steps` steps of history. */
export function openPlanner(
  problem: PlannedProblem,
  window: number,
  keepsLessons: boolean,
  steps = problem.history.past.slots,
): Planner {
  const { layout, history } = problem;
  return new Planner(problem, layout, new Lessons(problem, layout, history.stepsPerDay, steps, keepsLessons), window);
}

export const planning: Planning = {
  schedule(problem, window, detail) {
    const planner = openPlanner(problem, window, false);
    const outcome = emptyOutcome(problem, detail);
    for (let t = 0; t < problem.slots; t++) {
      planner.step(problem.history, problem.seen, t, true);
      recordSlot(planner.operator, outcome, t);
      recordChoices(planner.operator, planner.flows, outcome, t);
    }
    return outcome;
  },
  simulate(problem, window, noise, { from, count }, keepsLessons) {
    const planner = openPlanner(problem, window, keepsLessons);
    const forecast = forecaster(noise, problem.measured);
    const runs = { saved: new Float64Array(count), starts: 0, forcedStops: 0 };
    for (let run = 0; run < count; run++) {
      const view = forecast(from + run);
      planner.reset();
      for (let t = 0; t < problem.slots; t++) {
        runs.saved[run] += planner.step(problem.history, view, t, true);
        runs.starts += planner.operator.starts;
        runs.forcedStops += planner.operator.forcedStops;
      }
    }
    return runs;
  },
};

export function foresee(problem: GeneralProblem, layout: Layout, trials: number): Foreseen {
  const foresight = new Foresight(problem, layout);
  foresight.plan(trials);
  return { saved: foresight.saved, running: foresight.running, levels: foresight.levels, caps: foresight.search.caps };
}
