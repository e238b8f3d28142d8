// Monte Carlo walks time once for a block of 64 runs.
//
//   a row     64 f64, one for each run: 32 vectors, 512 bytes
//   a mask    a u64, one bit for each run
import { Doubles } from "../memory";

export const LANES = 64;
export const ALL: u64 = u64.MAX_VALUE;

export function fillRow(row: Doubles, value: f64): void {
  const pair = f64x2.splat(value);
  for (let i = 0; i < LANES; i += 8) {
    const at = row.from(i);
    at.setPair(0, pair);
    at.setPair(2, pair);
    at.setPair(4, pair);
    at.setPair(6, pair);
  }
}

export function addRow(row: Doubles, other: Doubles): void {
  for (let i = 0; i < LANES; i += 4) {
    row.setPair(i, f64x2.add(row.pair(i), other.pair(i)));
    row.setPair(i + 2, f64x2.add(row.pair(i + 2), other.pair(i + 2)));
  }
}

export function addToLanes(row: Doubles, lanes: u64, value: f64): void {
  if (lanes === ALL) {
    const pair = f64x2.splat(value);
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

/** The lanes in which the row, times `sign`, is at least `value`. */
function lanesReaching(row: Doubles, sign: f64, value: f64): u64 {
  const factor = f64x2.splat(sign);
  const bound = f64x2.splat(value);
  let mask: u64 = 0;
  for (let i = LANES - 8; i >= 0; i -= 8) {
    const at = row.from(i);
    const a = f64x2.ge(f64x2.mul(at.pair(0), factor), bound);
    const b = f64x2.ge(f64x2.mul(at.pair(2), factor), bound);
    const c = f64x2.ge(f64x2.mul(at.pair(4), factor), bound);
    const d = f64x2.ge(f64x2.mul(at.pair(6), factor), bound);
    mask = (mask << 8) | inline.always(packBits(a, b, c, d));
  }
  return mask;
}

export function lanesAtLeast(row: Doubles, value: f64): u64 {
  return lanesReaching(row, 1, value);
}

export function lanesAtMost(row: Doubles, value: f64): u64 {
  return lanesReaching(row, -1, -value);
}
