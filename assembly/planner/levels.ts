// The backward step of one store, over its grid of levels.

import type { Doubles } from "../target/arrays.js";
import { max } from "../target/numbers.js";
import { copyRow, raiseRow, raiseRowBetween } from "../target/rows.js";
import type { Curve } from "./curve.js";

/** From each level, tries the changes at which the curve bends, and those that fill or empty the store. Levels are `stride` apart. */
export function stepLevels(
  curve: Curve,
  top: i32,
  stride: i32,
  kept: f64,
  next: Doubles,
  values: Doubles,
  at: i32,
): void {
  if (stride === 1) {
    copyRow(values, at, curve.stepGains, top, top + 1, next[at]);
    raiseRow(values, at, curve.stepGains, 0, top + 1, next[at + top]);
  }
  for (let level = 0; stride > 1 && level <= top; level++) {
    copyRow(values, at + level * stride, next, at, stride, curve.stepGains[top + level]);
    raiseRow(values, at + level * stride, next, at + top * stride, stride, curve.stepGains[level]);
  }
  for (let k = 0; k < curve.bendCount; k++) {
    const whole = curve.offsets[2 * k];
    const far = curve.offsets[2 * k + 1];
    const first = max(0, -whole);
    const count = (top - max(0, far) - first + 1) * stride;
    const row = at + first * stride;
    const gain = curve.shares[3 * k + 2];
    if (far === whole) raiseRow(values, row, next, row + whole * stride, count, gain);
    else raiseRowBetween(values, row, next, row + whole * stride, stride, count, curve.shares[3 * k + 1], gain);
  }
  if (kept < 1) applyLoss(kept, top, stride, values, at);
}

/** Each level gets the value of what is left of it after the stage's standing loss. */
export function applyLoss(kept: f64, top: i32, stride: i32, values: Doubles, at: i32): void {
  for (let level = top, lower = top - 1; level > 0; level--) {
    const left = level * kept;
    while (lower > left) lower--;
    const share = left - lower;
    for (let i = at, low = at + lower * stride; i < at + stride; i++, low++)
      values[i + level * stride] = values[low] * (1 - share) + values[low + stride] * share;
  }
}
