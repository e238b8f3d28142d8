// Adds the planner to a backend whose `schedule` and `simulate` know only rules for single units.
import type { Noise } from "../model/records/noise.js";
import type { GeneralProblem, Problem } from "../model/records/problem.js";
import { isPlanned, type Strategy } from "../model/records/rule.js";
import type { Backend, Outcome, Range, Runs } from "./backend.js";

export type PlannedProblem = Required<GeneralProblem>;

export interface Planning {
  /** None of the outcome's arrays is lent. */
  schedule(problem: PlannedProblem, window: number, detail: boolean): Outcome;
  /** `keepsLessons` says that there is memory enough to learn once for all runs. */
  simulate(problem: PlannedProblem, window: number, noise: Noise, runs: Range, keepsLessons: boolean): Runs;
}

const MOST_VALUES_KEPT = 40_000_000;

function fitsLessons({ layout, history, slots }: PlannedProblem): boolean {
  const values = layout.blocks.reduce((sum, { states, levels }) => sum + 16 + states * levels[0] * levels[1], 32);
  return values * Math.min(slots, 2 * history.past.slots) <= MOST_VALUES_KEPT;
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
        (planned, window) => planning.simulate(planned, window, noise, runs, fitsLessons(planned)),
        (rest) => core.simulate(problem, rest, noise, runs),
      ),
  };
}
