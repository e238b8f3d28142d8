// A good schedule and a lower bound for a general plant, without a solver. Where the two meet, the schedule is optimal.
import type { Outcome } from "../../kernels/backend.js";
import { Wishes } from "../../kernels/ts/general/wishes.js";
import type { GeneralProblem } from "../../model/records/problem.js";
import { OFFLINE } from "../../model/records/rule.js";
import { costOf, gridOnlyCost } from "../bill/ledger.js";
import { relaxRamps } from "./joint.js";
import { relaxToLayers } from "./layers.js";
import { allOff, hasChoiceOfTrips, type Plan, repair, unavoidableStops } from "./plans.js";
import { relaxBalances } from "./prices.js";
import type { Relaxation } from "./relaxation.js";

export interface Search {
  /** With detail. */
  outcome: Outcome;
  cost: number;
  lowerBound: number;
}

/** Each unit's own optimum on its layer. */
function stackedPlan(problem: GeneralProblem): Plan {
  const wishes = new Wishes(problem);
  wishes.decide(
    problem.units.map(() => OFFLINE),
    problem.measured,
  );
  return wishes.states.map((states) => states.map(Math.sign));
}

function freeToStop(problem: GeneralProblem): GeneralProblem {
  const units = problem.limits.units.map((unit) => (unit.initialOn ? { ...unit, initialHold: 0 } : unit));
  return { ...problem, limits: { ...problem.limits, units } };
}

/** `budget` is in steps of a few nanoseconds. It is a count and not a time, so that results repeat. */
export function quickSearch(problem: GeneralProblem, budget: number): Search {
  const gridOnly = gridOnlyCost(problem);
  const trips = unavoidableStops(problem);
  const resting = repair(problem, allOff(problem), trips);
  const search = { outcome: resting, cost: costOf(problem, resting).total, lowerBound: -Infinity };
  /** Takes a bound, a plan or both. Returns whether the search is over. */
  const learn = ({ mostSaved = Infinity, plan }: Partial<Relaxation>): boolean => {
    search.lowerBound = Math.max(search.lowerBound, gridOnly - mostSaved);
    const outcome = plan && repair(problem, plan, trips);
    const cost = outcome ? costOf(problem, outcome).total : Infinity;
    if (outcome && cost < search.cost) Object.assign(search, { outcome, cost });
    // The two are summed in different ways, and both from the grid-only cost down.
    if (search.cost - search.lowerBound <= 1e-11 * (Math.abs(gridOnly) + Math.abs(search.cost)))
      search.lowerBound = search.cost;
    return search.lowerBound === search.cost;
  };
  const layered = relaxToLayers(problem);
  if (layered && learn(layered)) return search;
  const relax = (of: GeneralProblem, stops: number[]): Relaxation =>
    relaxRamps(of, stops, budget) ?? relaxBalances(of, stops, budget);
  let relaxed = relax(problem, trips);
  if (hasChoiceOfTrips(problem, trips)) {
    // The plan is still of use, but the bound must let any running unit be the one to stop.
    learn({ plan: relaxed.plan });
    const noTrips = trips.map(() => -1);
    relaxed = relax(freeToStop(problem), noTrips);
  }
  if (!learn(relaxed)) learn({ plan: stackedPlan(problem) });
  return search;
}
