// level-rows.ts for Wasm. Four levels at a time go through every change and the standing loss in registers.

import { Curve } from "../planner/curve.js";
import { applyLoss } from "../planner/levels.js";
import { Doubles, doubles } from "./arrays.js";
import { copyRow, fillRow } from "./rows.js";

/** Whether what is left of each level after a loss lies between it and the one below. */
function losesLittle(kept: f64, top: i32): bool {
  return top * kept > top - 0.999;
}

function between(near: v128, far: v128, nearShare: v128, farShare: v128): v128 {
  return f64x2.add(f64x2.mul(near, nearShare), f64x2.mul(far, farShare));
}

/** `levels` are the pair's own numbers, and `below` is the pair before it. */
function afterLoss(below: v128, pair: v128, levels: v128, kept: v128): v128 {
  const one = f64x2.splat(1);
  const share = f64x2.sub(f64x2.mul(levels, kept), f64x2.sub(levels, one));
  return inline.always(between(f64x2.shuffle(below, pair, 1, 2), pair, f64x2.sub(one, share), share));
}

@unmanaged
export class LevelRows {
  private levels: i32;
  /** The next stage's rows, with −∞ between them, so that a change may reach past either end. */
  private rows: Doubles;

  constructor(size: i32, levels: i32) {
    const rows = doubles(2 * (size + levels + 4));
    fillRow(rows, 0, 2 * (size + levels + 4), -Infinity);
    this.levels = levels;
    this.rows = rows.from(levels);
  }

  take(next: Doubles, size: i32): void {
    for (let at = 0; at < size; at += this.levels) copyRow(this.rows, 2 * at, next, at, this.levels, 0);
  }

  /** Fills the row at `at`. It spoils up to three values after it, so rows must be filled in order. */
  step(curve: Curve, kept: f64, values: Doubles, at: i32): void {
    const top = this.levels - 1;
    const next = this.rows.from(2 * at);
    const to = values.from(at);
    const toFull = curve.stepGains;
    const toEmpty = toFull.from(top);
    const empty = next.splat(0);
    const full = next.splat(top);
    const keptPair = f64x2.splat(losesLittle(kept, top) ? kept : 1);
    const offsets = curve.offsets;
    const shares = curve.shares;
    const bends = curve.bendCount;
    let below = f64x2.splat(0);
    let levels = f64x2(0, 1);
    for (let i = 0; i <= top; i += 4) {
      let low = f64x2.pmax(f64x2.add(toEmpty.pair(i), empty), f64x2.add(toFull.pair(i), full));
      let high = f64x2.pmax(f64x2.add(toEmpty.pair(i + 2), empty), f64x2.add(toFull.pair(i + 2), full));
      for (let k = 0; k < bends; k++) {
        const near = next.from(i + offsets[2 * k]);
        const far = next.from(i + offsets[2 * k + 1]);
        const bend = shares.from(3 * k);
        const nearShare = bend.splat(0);
        const farShare = bend.splat(1);
        const gain = bend.splat(2);
        low = f64x2.pmax(low, f64x2.add(inline.always(between(near.pair(0), far.pair(0), nearShare, farShare)), gain));
        high = f64x2.pmax(
          high,
          f64x2.add(inline.always(between(near.pair(2), far.pair(2), nearShare, farShare)), gain),
        );
      }
      to.setPair(i, inline.always(afterLoss(below, low, levels, keptPair)));
      levels = f64x2.add(levels, f64x2.splat(2));
      to.setPair(i + 2, inline.always(afterLoss(low, high, levels, keptPair)));
      levels = f64x2.add(levels, f64x2.splat(2));
      below = high;
    }
    if (!losesLittle(kept, top)) applyLoss(kept, top, 1, values, at);
  }
}
