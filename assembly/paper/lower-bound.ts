// The paper's lower bound, as src/kernels/ts/lower-bound.ts explains it. Lanes are two neighbouring values of δ₁.

import type { BoundCase, LowerBound } from "../records/search.js";
import { Doubles, doubles } from "../target/arrays.js";
import { within } from "../target/lanes.js";

const FIRST_POINTS = 64;
const FIRST_ROUNDS = 4;
const SECOND_POINTS = 32;
const SECOND_ROUNDS = 6;

/** For each δ₁ of a grid. Short loops over these keep their values in registers, where one long loop would not. */
@unmanaged
class Grid {
  delta1: Doubles = doubles(FIRST_POINTS);
  turn: Doubles = doubles(FIRST_POINTS);
  windowKink: Doubles = doubles(FIRST_POINTS);
  breakEvenKink: Doubles = doubles(FIRST_POINTS);
  /** The least regret so far. */
  regrets: Doubles = doubles(FIRST_POINTS);
}

/** Finds the kinks, and the regret of starting at once. */
function fillGrid(bound: BoundCase, second: f64, low: f64, step: f64, grid: Grid): void {
  const zero = f64x2.splat(0);
  const startup = f64x2.splat(bound.startupCost);
  const window = f64x2.splat(bound.window);
  const delta2 = f64x2.splat(second);
  const rise = f64x2.sub(startup, f64x2.mul(window, delta2));
  const idling = f64x2.splat(bound.window * bound.runningCost);
  const beforeTurn = bound.window * bound.runningCost <= bound.startupCost - bound.window * second;
  const afterTurn = f64x2.div(f64x2.sub(idling, rise), delta2);
  let index = f64x2(0, 1);
  for (let i = 0; i < FIRST_POINTS; i += 2) {
    const delta1 = f64x2.add(f64x2.splat(low), f64x2.mul(f64x2.splat(step), index));
    const inverse = f64x2.div(f64x2.splat(1), delta1);
    const turn = f64x2.mul(rise, inverse);
    let breakEven = f64x2.add(turn, afterTurn);
    if (beforeTurn) breakEven = f64x2.mul(idling, inverse);
    grid.delta1.setPair(i, delta1);
    grid.turn.setPair(i, turn);
    grid.windowKink.setPair(i, within(f64x2.sub(turn, window), zero, turn));
    grid.breakEvenKink.setPair(i, within(f64x2.sub(breakEven, window), zero, turn));
    const early = f64x2.pmin(turn, window);
    const sum = f64x2.add(f64x2.mul(delta1, early), f64x2.mul(delta2, f64x2.sub(window, early)));
    const lost = f64x2.pmax(f64x2.sub(sum, idling), zero);
    grid.regrets.setPair(i, f64x2.div(f64x2.add(f64x2.sub(startup, sum), lost), f64x2.add(idling, sum)));
    index = f64x2.add(index, f64x2.splat(2));
  }
}

/** Lowers each regret to PR(s) − 1 where that is less, with s from `starts`. Returns the largest of them. */
function tryStarts(bound: BoundCase, second: f64, grid: Grid, starts: Doubles): f64 {
  const zero = f64x2.splat(0);
  const startup = f64x2.splat(bound.startupCost);
  const running = f64x2.splat(bound.runningCost);
  const window = f64x2.splat(bound.window);
  const idling = f64x2.mul(window, running);
  const delta2 = f64x2.splat(second);
  const steps = grid.delta1;
  const turns = grid.turn;
  const regrets = grid.regrets;
  let most = f64x2.splat(-Infinity);
  for (let i = 0; i < FIRST_POINTS; i += 2) {
    const delta1 = steps.pair(i);
    const s = starts.pair(i);
    const end = f64x2.add(s, window);
    const early = f64x2.pmin(turns.pair(i), end);
    const sum = f64x2.add(f64x2.mul(delta1, early), f64x2.mul(delta2, f64x2.sub(end, early)));
    const lost = f64x2.pmax(f64x2.sub(sum, idling), zero);
    const regret = f64x2.div(
      f64x2.add(f64x2.sub(startup, f64x2.sub(sum, f64x2.mul(delta1, s))), lost),
      f64x2.add(f64x2.mul(end, running), sum),
    );
    const least = f64x2.pmin(regrets.pair(i), regret);
    regrets.setPair(i, least);
    most = f64x2.pmax(most, least);
  }
  return max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

/** Finds the best δ₁ for this δ₂, and keeps the pair if it beats the answer so far. */
function trySecondStep(bound: BoundCase, delta2: f64, grid: Grid, best: LowerBound): void {
  const top = max(delta2, min((bound.startupCost - bound.window * delta2) / bound.window, bound.bestSaving));
  let low = delta2;
  let high = top;
  let most: f64 = -Infinity;
  let delta1 = delta2;
  for (let round = 0; round < FIRST_ROUNDS; round++) {
    const step = (high - low) / (FIRST_POINTS - 1);
    fillGrid(bound, delta2, low, step, grid);
    tryStarts(bound, delta2, grid, grid.turn);
    tryStarts(bound, delta2, grid, grid.windowKink);
    const peak = tryStarts(bound, delta2, grid, grid.breakEvenKink);
    if (peak > most) {
      let i = 0;
      while (grid.regrets.at(i) !== peak) i++;
      most = peak;
      delta1 = low + step * i;
    }
    low = max(delta2, delta1 - step);
    high = min(top, delta1 + step);
  }
  const ratioOff = (bound.runningCost + delta2) / (bound.runningCost + bound.costShare * delta2);
  if (!(1 + most * (1 - bound.costShare) >= ratioOff && ratioOff > best.ratio)) return;
  best.ratio = ratioOff;
  best.delta1 = delta1;
  best.delta2 = delta2;
}

export function lowerBound(bound: BoundCase): LowerBound {
  const best: LowerBound = { ratio: 1, delta1: 0, delta2: 0 };
  const grid = new Grid();
  const top = min(bound.startupCost / (2 * bound.window), bound.bestSaving);
  let low: f64 = 0;
  let high = top;
  for (let round = 0; round < SECOND_ROUNDS; round++) {
    const step = (high - low) / SECOND_POINTS;
    for (let i = 1; i <= SECOND_POINTS; i++) trySecondStep(bound, low + step * i, grid, best);
    low = max(0, best.delta2 - step);
    high = min(top, best.delta2 + step);
  }
  return best;
}
