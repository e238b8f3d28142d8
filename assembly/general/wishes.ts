// What a policy would have each general unit do, if it had no limits.

import { isOut, outageEdges, slotsToOutage } from "../records/limits.js";
import type { GeneralProblem, View } from "../records/problem.js";
import { Adviser, neverRuns, type Rule, type Strategy } from "../records/rule.js";
import { CEILING, firstBoundary, NEITHER, startPays } from "../scan.js";
import { type Bytes, bytes, type Doubles, doubles } from "../target/arrays.js";
import { clamp, max, min } from "../target/numbers.js";
import type { Operator } from "./operator.js";
import { allSavings, blockedSaving, Stack } from "./savings.js";

/** A wish is 0 for off. For on, it is the slots until the forecast shows that the unit cannot run, or this. */
export const NO_END_IN_SIGHT = 255;

/** Readies the operator for a unit's slot `t`. */
export function tellWish(operator: Operator, n: i32, rule: Rule, wish: i32, t: i32): void {
  const limits = operator.problem.limits.units[n];
  const toOutage = neverRuns(rule) || isOut(limits.failures, t) ? 0 : slotsToOutage(limits.outages, t);
  operator.wish[n] = wish;
  operator.slotsLeft[n] = wish > 0 && wish < NO_END_IN_SIGHT ? min(toOutage, wish) : toOutage;
}

/** The wish of unit `n` if it should be on in slot `t`. */
export function slotsInSight(problem: GeneralProblem, n: i32, seen: Doubles, t: i32, window: i32): i32 {
  const last = min(t + min(problem.limits.units[n].warning, window), problem.slots - 1);
  for (let k = t + 1; k <= last; k++) if (seen[k] <= blockedSaving(problem, n, k)) return k - t;
  return NO_END_IN_SIGHT;
}

/** Where a unit's rule stands. */
class Standing {
  on: bool = false;
  advice: bool = false;
  level: f64 = 0;
}

/** For the slots from `from` up to `to`. */
function fillWishes(
  problem: GeneralProblem,
  n: i32,
  rule: Rule,
  savings: Doubles,
  seen: Doubles,
  wishes: Bytes,
  from: i32,
  to: i32,
  standing: Standing,
): void {
  const floor = -problem.units[n].startupCost;
  const end = problem.slots - 1;
  let on = from > 0 ? standing.on : problem.limits.units[n].initialOn;
  let advice: bool = from > 0 ? standing.advice : on && rule.adviser !== Adviser.never;
  let level: f64 = from > 0 ? standing.level : on ? 0 : floor;
  for (let t = from; t < to; t++) {
    const last = min(t + rule.window, end);
    const saving = savings[t];
    const reach = level + saving;
    level = clamp(reach, floor, 0);
    if (rule.adviser !== Adviser.never) {
      const boundary = firstBoundary(reach, floor, seen, t + 1, last);
      if (boundary !== CEILING) advice = advice && boundary === NEITHER;
      else
        advice =
          advice ||
          rule.adviser === Adviser.firstBoundary ||
          startPays(rule.threshold, reach, saving, floor, seen, t, last);
    }
    if (!rule.guarded) on = advice;
    else {
      const settled = firstBoundary((on ? 0 : floor) + saving, floor, seen, t + 1, last);
      on = settled === NEITHER ? advice && last !== end : settled === CEILING;
    }
    wishes[t] = on ? slotsInSight(problem, n, seen, t, rule.window) : 0;
  }
  standing.on = on;
  standing.advice = advice;
  standing.level = level;
}

/** Every unit's wish in every slot, under one strategy. */
export class Wishes {
  private readonly problem: GeneralProblem;
  private readonly stack: Stack;
  private readonly savings: Doubles[];
  private readonly seen: Doubles;
  private readonly wishes: Bytes[] = [];
  private readonly standings: Standing[] = [];

  constructor(problem: GeneralProblem) {
    const stack = new Stack(problem, problem.slots);
    this.problem = problem;
    this.stack = stack;
    this.savings = allSavings(stack);
    this.seen = doubles(problem.slots);
    for (let n = 0; n < problem.units.length; n++) {
      this.wishes.push(bytes(problem.slots));
      this.standings.push(new Standing());
    }
  }

  /** From one breakdown or repair to the next, every window shows the same units at work. */
  decide(strategy: Strategy, view: View): void {
    const problem = this.problem;
    const stack = this.stack;
    let window = 0;
    for (let n = 0; n < strategy.length; n++) window = max(window, strategy[n].window);
    for (let from = 0, to = 0; from < problem.slots; from = to) {
      to = problem.slots;
      for (let n = 0; n < this.wishes.length; n++) {
        const failures = problem.limits.units[n].failures;
        const edges = outageEdges(failures, from);
        if (edges < failures.length) to = min(to, failures[edges]);
      }
      const isPerfect = view === problem.measured && to - from === problem.slots;
      stack.first = from;
      stack.count = min(problem.slots, to + window);
      for (let n = 0; n < this.wishes.length; n++) {
        if (!isPerfect) stack.addUnit(n, view, this.seen, true);
        const seen = isPerfect ? this.savings[n] : this.seen;
        fillWishes(problem, n, strategy[n], this.savings[n], seen, this.wishes[n], from, to, this.standings[n]);
      }
    }
  }

  /** Runs the operator through slot `t`, and returns what that saves. */
  operate(operator: Operator, strategy: Strategy, t: i32): f64 {
    for (let n = 0; n < this.wishes.length; n++) tellWish(operator, n, strategy[n], this.wishes[n][t], t);
    operator.open(t);
    return operator.step(t);
  }
}
