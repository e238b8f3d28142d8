// What a policy would have each general unit do, if it had no limits.
import { type GeneralProblem, slotsToOutage, type UnitLimits, type View } from "../../../model/records/problem.js";
import { neverRuns, type Rule, type Strategy } from "../../../model/records/rule.js";
import { decide } from "../decide.js";
import { fillReach, type Track } from "../savings.js";
import type { Operator } from "./operator.js";
import { blockedSaving, Stack } from "./savings.js";

/** A wish is 0 for off. For on, it is the slots until the forecast shows that the unit cannot run, or this. */
const NO_END_IN_SIGHT = 255;

/** The wish of unit `n` if it should be on in slot `t`. */
export function slotsInSight(
  problem: GeneralProblem,
  n: number,
  seen: Float64Array,
  t: number,
  window: number,
): number {
  const last = Math.min(t + Math.min(problem.limits.units[n].warning, window), problem.slots - 1);
  for (let k = t + 1; k <= last; k++) if (seen[k] <= blockedSaving(problem, n, k)) return k - t;
  return NO_END_IN_SIGHT;
}

/** Readies the operator for a unit's slot `t`. */
export function tellWish(operator: Operator, n: number, limits: UnitLimits, rule: Rule, wish: number, t: number): void {
  const toOutage = neverRuns(rule) ? 0 : slotsToOutage(limits.outages, t);
  operator.wish[n] = wish > 0 ? 1 : 0;
  operator.slotsLeft[n] = wish > 0 && wish < NO_END_IN_SIGHT ? Math.min(toOutage, wish) : toOutage;
}

export class Wishes {
  /** For each unit, a wish per slot. */
  readonly states: Uint8Array[];
  readonly #problem: GeneralProblem;
  readonly #stack: Stack;
  readonly #savings: Float64Array[];
  readonly #reach: Float64Array;
  readonly #seen: Float64Array;

  constructor(problem: GeneralProblem) {
    const series = (): Float64Array => new Float64Array(problem.slots);
    this.#problem = problem;
    this.#stack = new Stack(problem);
    this.#savings = problem.units.map(series);
    this.#savings.forEach((savings, n) => this.#stack.addUnit(n, problem.measured, savings));
    [this.#reach, this.#seen] = [series(), series()];
    this.states = problem.units.map(() => new Uint8Array(problem.slots));
  }

  decide(strategy: Strategy, view: View): void {
    const { slots, units, limits, measured } = this.#problem;
    this.#savings.forEach((savings, n) => {
      const floor = -units[n].startupCost;
      const { initialOn } = limits.units[n];
      if (view !== measured) this.#stack.addUnit(n, view, this.#seen);
      fillReach(savings, slots, floor, initialOn ? 0 : floor, this.#reach);
      const track: Track = {
        slots,
        floor,
        savings,
        reach: this.#reach,
        seen: view === measured ? savings : this.#seen,
      };
      const states = this.states[n];
      decide(track, strategy[n], states, { initialOn });
      for (let t = 0; t < slots; t++)
        if (states[t]) states[t] = slotsInSight(this.#problem, n, track.seen, t, strategy[n].window);
    });
  }

  /** Readies the operator for slot `t`. */
  tell(operator: Operator, strategy: Strategy, t: number): void {
    const { units } = this.#problem.limits;
    for (let n = 0; n < units.length; n++) tellWish(operator, n, units[n], strategy[n], this.states[n][t], t);
  }
}
