// The paper's lower bound: the largest R_off(δ₂) that some δ₁ can match with R_on(δ₁, δ₂). R_on need not be concave,
// so each variable is searched on a grid, which then closes in on its best point.

import type { BoundCase, LowerBound } from "../../../assembly/records/search.js";
import { clamp } from "../../../assembly/target/numbers.js";

const FIRST_POINTS = 64;
const FIRST_ROUNDS = 4;
const SECOND_POINTS = 32;
const SECOND_ROUNDS = 6;

/** PR(s) − 1: the regret of starting after `s` slots. The sum of δ rises at δ₁ until `turn`, and at δ₂ after. */
function regret(bound: BoundCase, delta1: number, delta2: number, turn: number, s: number): number {
  const end = s + bound.window;
  const early = end < turn ? end : turn;
  const sum = delta1 * early + delta2 * (end - early);
  const lost = sum - bound.window * bound.runningCost;
  return (bound.startupCost - (sum - delta1 * s) + (lost < 0 ? 0 : lost)) / (end * bound.runningCost + sum);
}

/** PR is monotone between its kinks, so its least value is at one of them or at an end. */
function leastRegret(bound: BoundCase, delta1: number, delta2: number): number {
  const { window } = bound;
  const rise = bound.startupCost - window * delta2;
  const idling = window * bound.runningCost;
  const inverse = 1 / delta1;
  const turn = rise * inverse;
  const breakEven = idling <= rise ? idling * inverse : turn + (idling - rise) / delta2;
  const atStart = regret(bound, delta1, delta2, turn, 0);
  const atTurn = regret(bound, delta1, delta2, turn, turn);
  const atWindow = regret(bound, delta1, delta2, turn, clamp(turn - window, 0, turn));
  const atBreakEven = regret(bound, delta1, delta2, turn, clamp(breakEven - window, 0, turn));
  const ends = atTurn < atStart ? atTurn : atStart;
  const kinks = atBreakEven < atWindow ? atBreakEven : atWindow;
  return kinks < ends ? kinks : ends;
}

/** The largest R_on for this δ₂. */
function bestFirstStep(bound: BoundCase, delta2: number): LowerBound {
  const top = Math.max(delta2, Math.min((bound.startupCost - bound.window * delta2) / bound.window, bound.bestSaving));
  let [low, high, most, delta1] = [delta2, top, -Infinity, delta2];
  for (let round = 0; round < FIRST_ROUNDS; round++) {
    const step = (high - low) / (FIRST_POINTS - 1);
    for (let i = 0; i < FIRST_POINTS; i++) {
      const value = leastRegret(bound, low + step * i, delta2);
      if (value <= most) continue;
      most = value;
      delta1 = low + step * i;
    }
    low = Math.max(delta2, delta1 - step);
    high = Math.min(top, delta1 + step);
  }
  return { ratio: 1 + most * (1 - bound.costShare), delta1, delta2 };
}

export function lowerBound(bound: BoundCase): LowerBound {
  const top = Math.min(bound.startupCost / (2 * bound.window), bound.bestSaving);
  let best = { ratio: 1, delta1: 0, delta2: 0 };
  let [low, high] = [0, top];
  for (let round = 0; round < SECOND_ROUNDS; round++) {
    const step = (high - low) / SECOND_POINTS;
    for (let i = 1; i <= SECOND_POINTS; i++) {
      const on = bestFirstStep(bound, low + step * i);
      const off = (bound.runningCost + on.delta2) / (bound.runningCost + bound.costShare * on.delta2);
      if (on.ratio >= off && off > best.ratio) best = { ...on, ratio: off };
    }
    low = Math.max(0, best.delta2 - step);
    high = Math.min(top, best.delta2 + step);
  }
  return best;
}
