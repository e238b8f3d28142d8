// Monte Carlo walks time once for a block of 64 runs.
//
//   a row     64 f64, one for each run: 32 vectors, 512 bytes
//   a mask    a u64, one bit for each run

import type { Doubles } from "../target/arrays.js";
import { held } from "../target/lanes.js";

export const LANES = 64;
export const ALL: u64 = u64.MAX_VALUE;

export function fillLanes(row: Doubles, value: f64): void {
  const pair = held(f64x2.splat(value));
  for (let i = 0; i < LANES; i += 8) {
    const at = row.from(i);
    at.setPair(0, pair);
    at.setPair(2, pair);
    at.setPair(4, pair);
    at.setPair(6, pair);
  }
}

export function addLanes(row: Doubles, other: Doubles): void {
  for (let i = 0; i < LANES; i += 4) {
    row.setPair(i, f64x2.add(row.pair(i), other.pair(i)));
    row.setPair(i + 2, f64x2.add(row.pair(i + 2), other.pair(i + 2)));
  }
}

export function addToLanes(row: Doubles, lanes: u64, value: f64): void {
  if (lanes === ALL) {
    const pair = held(f64x2.splat(value));
    for (let i = 0; i < LANES; i += 4) {
      row.setPair(i, f64x2.add(row.pair(i), pair));
      row.setPair(i + 2, f64x2.add(row.pair(i + 2), pair));
    }
    return;
  }
  for (; lanes !== 0; lanes &= lanes - 1) {
    const lane = ctz(lanes) as i32;
    row.set(lane, row.at(lane) + value);
  }
}

/** Four comparisons of f64x2 as eight bits. */
export function packBits(a: v128, b: v128, c: v128, d: v128): u64 {
  return i16x8.bitmask(i16x8.narrow_i32x4_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d))) as u64;
}

/** Four comparisons of i32x4 as sixteen bits. */
export function packWords(a: v128, b: v128, c: v128, d: v128): u64 {
  return i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d))) as u64;
}

export function lanesAtLeast(row: Doubles, value: f64): u64 {
  const bound = held(f64x2.splat(value));
  let mask: u64 = 0;
  for (let i = LANES - 8; i >= 0; i -= 8) {
    const at = row.from(i);
    const a = f64x2.ge(at.pair(0), bound);
    const b = f64x2.ge(at.pair(2), bound);
    const c = f64x2.ge(at.pair(4), bound);
    const d = f64x2.ge(at.pair(6), bound);
    mask = (mask << 8) | inline.always(packBits(a, b, c, d));
  }
  return mask;
}

/** `value` must not be positive. The next number above it then has bits that are one less. */
export function lanesAtMost(row: Doubles, value: f64): u64 {
  return ~lanesAtLeast(row, value === 0 ? f64.MIN_VALUE : reinterpret<f64>(reinterpret<u64>(value) - 1));
}

export function leastOf(row: Doubles): f64 {
  let least = row.pair(0);
  for (let i = 0; i < LANES; i += 4) least = f64x2.pmin(least, f64x2.pmin(row.pair(i), row.pair(i + 2)));
  return min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1));
}
