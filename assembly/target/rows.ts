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

/** target += weight · source */
export function addRow(target: Doubles, at: i32, source: Doubles, from: i32, count: i32, weight: f64): void {
  for (let i = 0; i < count; i++) target[at + i] += weight * source[from + i];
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

/** The sum of the gaps between two rows of one array. Even and odd places are summed apart, as in Wasm. */
export function rowDistance(values: Doubles, at: i32, other: i32, count: i32): f64 {
  let even = 0;
  let odd = 0;
  for (let i = 0; i < count; i += 2) {
    even += Math.abs(values[at + i] - values[other + i]);
    if (i + 1 < count) odd += Math.abs(values[at + i + 1] - values[other + i + 1]);
  }
  return even + odd;
}
