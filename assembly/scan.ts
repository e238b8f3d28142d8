// The window scans: one decision for one unit, from what is known at one slot.
import { Doubles } from "./memory";

export const FLOOR = -1;
export const NEITHER = 0;
export const CEILING = 1;

/** Which boundary a walk from `level` through `seen[from..last]` touches first. */
export function firstBoundary(level: f64, floor: f64, seen: Doubles, from: i32, last: i32): i32 {
  level = inline.always(walk(level, floor, seen, from - 1, last));
  return level <= floor ? FLOOR : i32(level >= 0);
}

/** CHASEpp's test, once the ceiling is known to come first. `sum` starts as the current slot's δ. */
export function startPays(threshold: f64, level: f64, sum: f64, floor: f64, seen: Doubles, t: i32, last: i32): bool {
  for (let k = t + 1; k <= last; k++) {
    level = (level > 0 ? 0 : level) + seen.at(k);
    sum += seen.at(k);
    if (level <= floor) return sum >= 0;
  }
  return sum >= threshold;
}

/** Where a walk from `level` stops: at its first boundary, or at the end of the window. */
export function walk(level: f64, floor: f64, seen: Doubles, t: i32, last: i32): f64 {
  for (let k = t + 1; k <= last && level > floor && level < 0; k++) level += seen.at(k);
  return level;
}
