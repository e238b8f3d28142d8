// The window scans: one decision for one unit, from what is known at one slot.

import type { Doubles } from "./target/arrays.js";

export const FLOOR = -1;
export const NEITHER = 0;
export const CEILING = 1;

/** Which boundary a walk from `level` through `seen[from..last]` touches first. */
export function firstBoundary(level: f64, floor: f64, seen: Doubles, from: i32, last: i32): i32 {
  level = walk(level, floor, seen, from - 1, last);
  return level <= floor ? FLOOR : level >= 0 ? CEILING : NEITHER;
}

/** CHASEpp's test, once the ceiling is known to come first. `sum` starts as the current slot's δ. */
export function startPays(threshold: f64, level: f64, sum: f64, floor: f64, seen: Doubles, t: i32, last: i32): bool {
  for (let k = t + 1; k <= last; k++) {
    level = (level > 0 ? 0 : level) + seen[k];
    sum += seen[k];
    if (level <= floor) return sum >= 0;
  }
  return sum >= threshold;
}

/** Where a walk from `level` stops: at its first boundary, or at the end of the window. */
export function walk(level: f64, floor: f64, seen: Doubles, t: i32, last: i32): f64 {
  for (let k = t + 1; k <= last && level > floor && level < 0; k++) level += seen[k];
  return level;
}
