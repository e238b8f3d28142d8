// Adds the planner to a backend whose `schedule` and `simulate` know only rules for single units.
import { MOST_STAGES } from "../model/records/layout.js";
import type { Noise } from "../model/records/noise.js";
import type { GeneralProblem, Problem } from "../model/records/problem.js";
import { isPlanned, type Strategy } from "../model/records/rule.js";
import type { Backend, Outcome, Range, Runs } from "./backend.js";

export type PlannedProblem = Required<GeneralProblem>;

export interface Planning {
  /** None of the outcome's arrays is lent. */
  schedule(problem: PlannedProblem, window: number, detail: boolean): Outcome;
  /** The runs go through time together, so memory grows with their number. */
  simulate(problem: PlannedProblem, window: number, noise: Noise, runs: Range): Runs;
}

const MOST_VALUES_KEPT = 20_000_000;

/** Each run holds its forecasts, and values and curves for the stages of its window. */
function runsThatFit({ layout, slots }: PlannedProblem, window: number): number {
  const stage = layout.blocks.reduce((sum, { states, sets, levels }) => {
    const count = levels[0] * levels[1];
    return sum + 100 + states * count + sets * (count > 1 ? 200 : 1);
  }, 0);
  return Math.max(1, Math.floor(MOST_VALUES_KEPT / (2 * slots + stage * Math.min(window + 2, MOST_STAGES))));
}

function simulateInBatches(
  planning: Planning,
  problem: PlannedProblem,
  window: number,
  noise: Noise,
  { from, count }: Range,
): Runs {
  const runs = { saved: new Float64Array(count), starts: 0, forcedStops: 0 };
  for (let done = 0, most = runsThatFit(problem, window); done < count; done += most) {
    const batch = planning.simulate(problem, window, noise, { from: from + done, count: Math.min(most, count - done) });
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
  byPlan: (problem: PlannedProblem, window: number) => Result,
  byRules: (rest: Strategy[]) => Result[],
): Result[] {
  const planned = strategies.map((strategy) =>
    isPlanned(strategy) ? byPlan(problem as PlannedProblem, Math.min(strategy[0].window, problem.slots)) : undefined,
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
        (planned, window) => planning.schedule(planned, window, detail),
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
