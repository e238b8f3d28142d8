// The planner's work on rows of values.

import type { Moves } from "../records/layout.js";
import type { Doubles } from "./arrays.js";

export function fillRow(target: Doubles, at: i32, count: i32, value: f64): void {
  for (let i = 0; i < count; i++) target[at + i] = value;
}

/** target = source + gain */
export function copyRow(target: Doubles, at: i32, source: Doubles, from: i32, count: i32, gain: f64): void {
  for (let i = 0; i < count; i++) target[at + i] = source[from + i] + gain;
}

/** target = max(target, source + gain) */
export function raiseRow(target: Doubles, at: i32, source: Doubles, from: i32, count: i32, gain: f64): void {
  for (let i = 0; i < count; i++) {
    const value = source[from + i] + gain;
    if (value > target[at + i]) target[at + i] = value;
  }
}

/** As `raiseRow`, from the values `share` of the way to those `stride` further on. */
export function raiseRowBetween(
  target: Doubles,
  at: i32,
  source: Doubles,
  from: i32,
  stride: i32,
  count: i32,
  share: f64,
  gain: f64,
): void {
  for (let i = 0; i < count; i++) {
    const value = source[from + i] * (1 - share) + source[from + stride + i] * share + gain;
    if (value > target[at + i]) target[at + i] = value;
  }
}

/** target += weight · source, for whole arrays */
export function addWeighted(target: Doubles, source: Doubles, count: i32, weight: f64): void {
  for (let i = 0; i < count; i++) target[i] += weight * source[i];
}

/** Lets one kind make its best move, in every joint state. Each of its states has `run` values in a row. */
export function takeBestMoves(moves: Moves, run: i32, size: i32, from: Doubles, to: Doubles): void {
  const states = moves.first.length - 1;
  const span = run * states;
  for (let state = 0; state < states; state++) {
    for (let m = moves.first[state], isFirst = true; m < moves.first[state + 1]; m++, isFirst = false) {
      const shift = (moves.targets[m] - state) * run;
      const gain = -moves.costs[m];
      for (let at = state * run; at < size; at += span) {
        if (isFirst) copyRow(to, at, from, at + shift, run, gain);
        else raiseRow(to, at, from, at + shift, run, gain);
      }
    }
  }
}
