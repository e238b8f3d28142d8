// The paper's lower bound, as src/backend/ts/lower-bound.ts explains it. Lanes are two neighbouring values of δ₁.
import { clampPair, Doubles } from "./memory";

const FIRST_POINTS = 64;
const FIRST_ROUNDS = 4;
const SECOND_POINTS = 32;
const SECOND_ROUNDS = 6;

/** A case as the host lays it out, with room for the answer. */
@unmanaged
class Bound {
  startupCost: f64;
  runningCost: f64;
  costShare: f64;
  bestSaving: f64;
  window: f64;
  ratio: f64;
  delta1: f64;
  delta2: f64;
}

/** PR(s) − 1 */
function regret(
  startup: v128,
  running: v128,
  window: v128,
  idling: v128,
  delta1: v128,
  delta2: v128,
  turn: v128,
  s: v128,
): v128 {
  const end = f64x2.add(s, window);
  const early = f64x2.pmin(turn, end);
  const sum = f64x2.add(f64x2.mul(delta1, early), f64x2.mul(delta2, f64x2.sub(end, early)));
  const lost = f64x2.pmax(f64x2.sub(sum, idling), f64x2.splat(0));
  return f64x2.div(
    f64x2.add(f64x2.sub(startup, f64x2.sub(sum, f64x2.mul(delta1, s))), lost),
    f64x2.add(f64x2.mul(end, running), sum),
  );
}

/** The least regret at each δ₁ of a grid. */
function fillRegrets(bound: Bound, second: f64, low: f64, step: f64, regrets: Doubles): void {
  const zero = f64x2.splat(0);
  const startup = f64x2.splat(bound.startupCost);
  const running = f64x2.splat(bound.runningCost);
  const window = f64x2.splat(bound.window);
  const delta2 = f64x2.splat(second);
  const rise = f64x2.sub(startup, f64x2.mul(window, delta2));
  const idling = f64x2.mul(window, running);
  const beforeTurn = bound.window * bound.runningCost <= bound.startupCost - bound.window * second;
  const afterTurn = f64x2.div(f64x2.sub(idling, rise), delta2);
  let index = f64x2(0, 1);
  for (let i = 0; i < FIRST_POINTS; i += 2) {
    const delta1 = f64x2.add(f64x2.splat(low), f64x2.mul(f64x2.splat(step), index));
    const turn = f64x2.div(rise, delta1);
    let breakEven = f64x2.add(turn, afterTurn);
    if (beforeTurn) breakEven = f64x2.div(idling, delta1);
    const windowKink = clampPair(f64x2.sub(turn, window), zero, turn);
    const breakEvenKink = clampPair(f64x2.sub(breakEven, window), zero, turn);
    const atStart = inline.always(regret(startup, running, window, idling, delta1, delta2, turn, zero));
    const atTurn = inline.always(regret(startup, running, window, idling, delta1, delta2, turn, turn));
    const atWindow = inline.always(regret(startup, running, window, idling, delta1, delta2, turn, windowKink));
    const atBreakEven = inline.always(regret(startup, running, window, idling, delta1, delta2, turn, breakEvenKink));
    regrets.setPair(i, f64x2.pmin(f64x2.pmin(atStart, atTurn), f64x2.pmin(atWindow, atBreakEven)));
    index = f64x2.add(index, f64x2.splat(2));
  }
}

/** Finds the best δ₁ for this δ₂, and keeps the pair if it beats the answer so far. */
function trySecondStep(bound: Bound, delta2: f64, regrets: Doubles): void {
  const top = max(delta2, min((bound.startupCost - bound.window * delta2) / bound.window, bound.bestSaving));
  let low = delta2;
  let high = top;
  let most: f64 = -Infinity;
  let delta1 = delta2;
  for (let round = 0; round < FIRST_ROUNDS; round++) {
    const step = (high - low) / (FIRST_POINTS - 1);
    fillRegrets(bound, delta2, low, step, regrets);
    for (let i = 0; i < FIRST_POINTS; i++) {
      if (regrets.at(i) <= most) continue;
      most = regrets.at(i);
      delta1 = low + step * i;
    }
    low = max(delta2, delta1 - step);
    high = min(top, delta1 + step);
  }
  const ratioOff = (bound.runningCost + delta2) / (bound.runningCost + bound.costShare * delta2);
  if (!(1 + most * (1 - bound.costShare) >= ratioOff && ratioOff > bound.ratio)) return;
  bound.ratio = ratioOff;
  bound.delta1 = delta1;
  bound.delta2 = delta2;
}

export function lowerBound(bound: Bound): void {
  const regrets = Doubles.create(FIRST_POINTS);
  const top = min(bound.startupCost / (2 * bound.window), bound.bestSaving);
  let low: f64 = 0;
  let high = top;
  for (let round = 0; round < SECOND_ROUNDS; round++) {
    const step = (high - low) / SECOND_POINTS;
    for (let i = 1; i <= SECOND_POINTS; i++) trySecondStep(bound, low + step * i, regrets);
    low = max(0, bound.delta2 - step);
    high = min(top, bound.delta2 + step);
  }
}
