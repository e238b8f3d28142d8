// rows.ts for Wasm. Lanes are two neighbouring values.

import type { Moves } from "../records/layout.js";
import { Doubles } from "./arrays.js";

export function fillRow(target: Doubles, at: i32, count: i32, value: f64): void {
  const to = target.from(at);
  let i = 0;
  for (; i + 1 < count; i += 2) to.setPair(i, f64x2.splat(value));
  if (i < count) to[i] = value;
}

export function copyRow(target: Doubles, at: i32, source: Doubles, from: i32, count: i32, gain: f64): void {
  const to = target.from(at);
  const row = source.from(from);
  let i = 0;
  for (; i + 1 < count; i += 2) to.setPair(i, f64x2.add(row.pair(i), f64x2.splat(gain)));
  if (i < count) to[i] = row[i] + gain;
}

export function raiseRow(target: Doubles, at: i32, source: Doubles, from: i32, count: i32, gain: f64): void {
  const to = target.from(at);
  const row = source.from(from);
  const gains = f64x2.splat(gain);
  let i = 0;
  for (; i + 1 < count; i += 2) to.setPair(i, f64x2.pmax(to.pair(i), f64x2.add(row.pair(i), gains)));
  if (i < count) to[i] = f64x2.extract_lane(f64x2.pmax(to.splat(i), f64x2.add(row.splat(i), gains)), 0);
}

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
  const to = target.from(at);
  const near = source.from(from);
  const far = near.from(stride);
  const nearShare = f64x2.splat(1 - share);
  const farShare = f64x2.splat(share);
  const gains = f64x2.splat(gain);
  for (let i = 0; i < count; i += 2) {
    const value = f64x2.add(f64x2.add(f64x2.mul(near.pair(i), nearShare), f64x2.mul(far.pair(i), farShare)), gains);
    const best = f64x2.pmax(to.pair(i), value);
    if (i + 1 < count) to.setPair(i, best);
    else to[i] = f64x2.extract_lane(best, 0);
  }
}

export function addRow(target: Doubles, at: i32, source: Doubles, from: i32, count: i32, weight: f64): void {
  const to = target.from(at);
  const row = source.from(from);
  const weights = f64x2.splat(weight);
  let i = 0;
  for (; i + 1 < count; i += 2) to.setPair(i, f64x2.add(to.pair(i), f64x2.mul(weights, row.pair(i))));
  if (i < count) to[i] += weight * row[i];
}

export function takeBestMoves(moves: Moves, run: i32, size: i32, from: Doubles, to: Doubles): void {
  const states = moves.first.length - 1;
  const span = run * states;
  const targets = moves.targets;
  const costs = moves.costs;
  for (let state = 0; state < states; state++) {
    const first = moves.first[state];
    const end = moves.first[state + 1];
    for (let at = 0; at < size; at += span) {
      const source = from.from(at);
      const target = to.from(at + state * run);
      let i = 0;
      for (; i + 4 <= run; i += 4) {
        let low = f64x2.splat(-Infinity);
        let high = low;
        for (let m = first; m < end; m++) {
          const row = source.from(targets[m] * run + i);
          low = f64x2.pmax(low, f64x2.sub(row.pair(0), costs.splat(m)));
          high = f64x2.pmax(high, f64x2.sub(row.pair(2), costs.splat(m)));
        }
        target.setPair(i, low);
        target.setPair(i + 2, high);
      }
      for (; i < run; i++) {
        let best = f64x2.splat(-Infinity);
        for (let m = first; m < end; m++)
          best = f64x2.pmax(best, f64x2.sub(source.splat(targets[m] * run + i), costs.splat(m)));
        target[i] = f64x2.extract_lane(best, 0);
      }
    }
  }
}

export function rowDistance(values: Doubles, at: i32, other: i32, count: i32): f64 {
  const a = values.from(at);
  const b = values.from(other);
  let sums = f64x2.splat(0);
  let i = 0;
  for (; i + 1 < count; i += 2) sums = f64x2.add(sums, f64x2.abs(f64x2.sub(a.pair(i), b.pair(i))));
  return f64x2.extract_lane(sums, 0) + (i < count ? abs(a[i] - b[i]) : 0) + f64x2.extract_lane(sums, 1);
}
