// Adds the planner to a backend whose `schedule` and `simulate` know only rules for single units.

import { hasError, LOAD, PRICE } from "../../assembly/forecaster.js";
import { emptyRuns } from "../../assembly/general/outcome.js";
import type { schedulePlanned, simulatePlanned } from "../../assembly/planner/jobs.js";
import { MOST_WINDOW_STEPS } from "../../assembly/records/layout.js";
import type { Noise } from "../../assembly/records/noise.js";
import type { Runs } from "../../assembly/records/outcome.js";
import type { GeneralProblem, Problem } from "../../assembly/records/problem.js";
import type { Strategy } from "../../assembly/records/rule.js";
import { isPlanned } from "../model/theory/strategies.js";
import type { Backend, Range } from "./backend.js";

/** None of the arrays that these give is lent. */
export interface Planning {
  schedulePlanned: typeof schedulePlanned;
  simulatePlanned: typeof simulatePlanned;
}

const MOST_VALUES_KEPT = 20_000_000;

/** Each run holds its forecasts, and values and curves for the stages of its window. */
function runsThatFit({ layout, slots }: GeneralProblem, window: number, noise: Noise): number {
  const stage = (layout?.blocks ?? []).reduce((sum, { states, sets, levels }) => {
    const count = levels[0] * levels[1];
    return sum + 100 + states * count + sets * (count > 1 ? 200 : 1);
  }, 0);
  const series = hasError(noise, PRICE) || hasError(noise, LOAD) ? 5 : 2;
  const values = series * slots + stage * Math.min(window + 2, MOST_WINDOW_STEPS);
  return Math.max(1, Math.floor(MOST_VALUES_KEPT / values));
}

function simulateInBatches(
  planning: Planning,
  problem: GeneralProblem,
  window: number,
  noise: Noise,
  { from, count }: Range,
): Runs {
  const runs = emptyRuns(count);
  for (let done = 0, most = runsThatFit(problem, window, noise); done < count; done += most) {
    const batch = planning.simulatePlanned(problem, window, noise, from + done, Math.min(most, count - done));
    runs.saved.set(batch.saved, done);
    runs.starts += batch.starts;
    runs.forcedStops += batch.forcedStops;
  }
  return runs;
}

/** The planned ones go first, so that what `byRules` lends stays valid. */
function split<Result>(
  problem: Problem,
  strategies: readonly Strategy[],
  byPlan: (problem: GeneralProblem, window: number) => Result,
  byRules: (rest: Strategy[]) => Result[],
): Result[] {
  const planned = strategies.map((strategy) =>
    isPlanned(strategy) ? byPlan(problem as GeneralProblem, Math.min(strategy[0].window, problem.slots)) : undefined,
  );
  const rest = strategies.filter((strategy) => !isPlanned(strategy));
  const results = rest.length > 0 ? byRules(rest) : [];
  let next = 0;
  return planned.map((result) => result ?? results[next++]);
}

export function withPlanning(core: Backend, planning: Planning): Backend {
  return {
    ...core,
    schedule: (problem, strategies, detail) =>
      split(
        problem,
        strategies,
        (planned, window) => planning.schedulePlanned(planned, window, detail),
        (rest) => core.schedule(problem, rest, detail),
      ),
    simulate: (problem, strategies, noise, runs) =>
      split(
        problem,
        strategies,
        (planned, window) => simulateInBatches(planning, planned, window, noise, runs),
        (rest) => core.simulate(problem, rest, noise, runs),
      ),
  };
}
