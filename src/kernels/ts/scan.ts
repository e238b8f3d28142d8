// The window scans: one decision for one unit, from what is known at one slot.

import { Adviser, type Rule } from "../../../assembly/records/rule.js";

export const FLOOR = -1;
export const NEITHER = 0;
export const CEILING = 1;

/** Which boundary a walk from `level` through `seen[from..last]` touches first. */
export function firstBoundary(level: number, floor: number, seen: Float64Array, from: number, last: number): number {
  for (let k = from; ; k++) {
    if (level <= floor) return FLOOR;
    if (level >= 0) return CEILING;
    if (k > last) return NEITHER;
    level += seen[k];
  }
}

/** CHASEpp's test, once the ceiling is known to come first. `sum` starts as the current slot's δ. */
function startPays(
  rule: Rule,
  level: number,
  sum: number,
  floor: number,
  seen: Float64Array,
  t: number,
  last: number,
): boolean {
  for (let k = t + 1; k <= last; k++) {
    level = (level > 0 ? 0 : level) + seen[k];
    sum += seen[k];
    if (level <= floor) return sum >= 0;
  }
  return sum >= rule.threshold;
}

/** The adviser's next state. `on` is its own last state, as if it were always obeyed. */
export function advise(
  rule: Rule,
  on: boolean,
  reach: number,
  saving: number,
  floor: number,
  seen: Float64Array,
  t: number,
  last: number,
): boolean {
  if (rule.adviser === Adviser.never) return false;
  const boundary = firstBoundary(reach, floor, seen, t + 1, last);
  if (boundary !== CEILING) return on && boundary === NEITHER;
  return on || rule.adviser === Adviser.firstBoundary || startPays(rule, reach, saving, floor, seen, t, last);
}

/** What the window settles for a unit in state `on`: FLOOR is off, CEILING is on, NEITHER leaves it to the adviser. */
export function guard(
  on: boolean,
  saving: number,
  floor: number,
  seen: Float64Array,
  t: number,
  last: number,
  seesEnd: boolean,
): number {
  const boundary = firstBoundary((on ? 0 : floor) + saving, floor, seen, t + 1, last);
  return boundary === NEITHER && seesEnd ? FLOOR : boundary;
}
