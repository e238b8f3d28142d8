// From a plan of when units should be on to a schedule that keeps every limit.
import { FORCED_STOP, type Outcome, type UnitOutcome } from "../../kernels/backend.js";
import { emptyOutcome, operate, recordOutput } from "../../kernels/ts/general/schedule.js";
import { FOR_EVER, type GeneralProblem, slotsToOutage } from "../../model/records/problem.js";

/** For each unit, 0 or 1 in each slot. */
export type Plan = Uint8Array[];
export type Detail = NonNullable<UnitOutcome["detail"]>;

const MOST_REPAIRS = 12;

export const detailOf = (outcome: Outcome): Detail[] => outcome.units.flatMap(({ detail }) => detail ?? []);

export function outcomeOf(problem: GeneralProblem, details: readonly Detail[]): Outcome {
  const outcome = emptyOutcome(problem, true);
  details.forEach(({ states, outputKw }, n) => {
    for (let t = 0; t < problem.slots; t++) {
      const wasOn = t === 0 ? problem.limits.units[n].initialOn : states[t - 1] === 1;
      if (states[t] === 1) recordOutput(problem, outcome, n, t, outputKw[t], wasOn);
      if (states[t] === FORCED_STOP) outcome.units[n].forcedStops++;
    }
    outcome.units[n].detail?.states.set(states);
  });
  return outcome;
}

/** The stops of a plan are known ahead, so units ramp down to them in time. */
function follow(problem: GeneralProblem, plan: Plan): Outcome {
  const stops = new Int32Array(plan.length);
  return operate(problem, true, (operator, t) => {
    operator.windsDownFast = true;
    for (let n = 0; n < plan.length; n++) {
      if (plan[n][t] && stops[n] <= t) {
        const stop = plan[n].indexOf(0, t);
        stops[n] = stop < 0 ? FOR_EVER : stop;
      }
      const toOutage = slotsToOutage(problem.limits.units[n].outages, t);
      operator.wish[n] = plan[n][t];
      operator.slotsLeft[n] = Math.min(
        plan[n][t] ? stops[n] - t : FOR_EVER,
        t + toOutage < problem.slots ? toOutage : FOR_EVER,
      );
    }
  });
}

export const allOff = ({ units, slots }: GeneralProblem): Plan => units.map(() => new Uint8Array(slots));

/**
 * The initial state can catch a unit that no schedule can save. Gives the slot of that forced stop for each unit, or -1.
 */
export function unavoidableStops(problem: GeneralProblem): number[] {
  if (!problem.limits.units.some(({ initialOn }) => initialOn)) return problem.units.map(() => -1);
  return detailOf(follow(problem, allOff(problem))).map(({ states }) => states.indexOf(FORCED_STOP));
}

/** Whether another unit might have been the one to trip. A bound that takes `trips` as given then proves nothing. */
export function hasChoiceOfTrips({ limits }: GeneralProblem, trips: readonly number[]): boolean {
  return trips.some((slot) => slot >= 0) && limits.units.filter(({ initialOn }) => initialOn).length > 1;
}

/** Turns each forced stop into a planned one, until none is left that could be avoided. Changes the plan. */
export function repair(problem: GeneralProblem, plan: Plan, unavoidable: readonly number[]): Outcome {
  plan.forEach((states, n) => states.fill(0, 0, unavoidable[n] + 1));
  for (let round = 0; round < MOST_REPAIRS; round++) {
    const outcome = follow(problem, plan);
    let sound = true;
    detailOf(outcome).forEach(({ states }, n) => {
      for (let t = -1; (t = states.indexOf(FORCED_STOP, t + 1)) >= 0;) {
        if (t === unavoidable[n]) continue;
        sound = false;
        // A unit that was to stop anyway was crowded by others, or began its way down too late.
        const from = plan[n][t] ? t : Math.max(0, t - (1 << round));
        for (const each of plan[n][t] || round < 3 ? [plan[n]] : plan) each.fill(0, from, t + 1);
      }
    });
    if (sound) return outcome;
  }
  return follow(problem, allOff(problem));
}
