// A demand charge ties a month's slots together, which no small state can carry. So it is planned as a cap, above which
// import costs the charge's full price, and the cap is searched for with backward passes over a sketch of the plant.

import { FORESEEN } from "../general/meter.js";
import { Slot } from "../general/slot.js";
import { Block } from "../records/layout.js";
import { BATTERY, HEAT_STORE, slotsToOutage } from "../records/limits.js";
import { GeneralProblem } from "../records/problem.js";
import { type Doubles, doubles, type Ints, ints } from "../target/arrays.js";
import { ceil, floor, max, min, toInt } from "../target/numbers.js";
import { fillRow } from "../target/rows.js";
import { Backward } from "./backward.js";
import { bestPlace } from "./horizon.js";
import { addBelowFreely, BELOW_LENGTH, levelCount, Stage } from "./stage.js";

const GOLDEN_CUT: f64 = 0.381966;

export class CapSearch {
  /** A cap for each charge, for each month in turn. */
  readonly caps: Doubles;
  /** The caller sets 1 for each unit that is to be left out altogether. */
  readonly absent: Ints;
  private readonly months: i32;
  private readonly foresees: bool;
  private readonly sketched: Ints;
  private readonly backward: Backward;
  private readonly stage: Stage;
  private readonly slot: Slot;
  private readonly below: Doubles = doubles(BELOW_LENGTH);
  private readonly spare: Doubles;

  /** With `months` at 1, one cap serves all slots. */
  constructor(problem: GeneralProblem, sketch: Block, months: i32, mode: i32) {
    const sketched = ints(problem.units.length);
    let others = problem.units.length;
    for (let k = 0; k < sketch.kinds.length; k++) {
      for (let i = 0; i < sketch.kinds[k].count; i++, others--) sketched[sketch.kinds[k].members[i]] = 1;
    }
    this.caps = doubles(months * problem.limits.charges.length);
    this.absent = ints(problem.units.length);
    this.months = months;
    this.foresees = mode === FORESEEN;
    this.sketched = sketched;
    this.backward = new Backward(problem, sketch, others > 0, mode);
    this.stage = new Stage(problem, sketch);
    this.slot = new Slot(problem);
    this.spare = doubles(sketch.states * levelCount(sketch));
  }

  /** Gives the slot the caps of slot `t`. */
  apply(problem: GeneralProblem, t: i32, slot: Slot): void {
    for (let c = 0; c < problem.limits.charges.length; c++) slot.caps[c] = this.caps[this.place(problem, t) + c];
  }

  /** Sets the lowest cap worth trying for the slots from `from` up to `to`, and returns the highest. */
  bracket(problem: GeneralProblem, c: i32, from: i32, to: i32, least: f64): f64 {
    let highest = least;
    for (let t = from; t < to; t++)
      if ((problem.limits.charged[t] >> c) & 1) highest = max(highest, problem.measured.residual[t]);
    let lowest = highest - problem.limits.stores[BATTERY].dischargeKw;
    for (let n = 0; n < problem.units.length; n++) if (!this.absent[n]) lowest -= problem.units[n].capacity;
    this.set(problem, c, from, to, max(least, min(lowest, problem.limits.importLimit)));
    return highest;
  }

  /** Sets the best cap that `trials` passes find, if each kW of it costs `price`. */
  search(problem: GeneralProblem, c: i32, from: i32, to: i32, least: f64, price: f64, trials: i32): void {
    let high = this.bracket(problem, c, from, to, least);
    let low = this.caps[this.place(problem, from) + c];
    if (high <= low || trials === 0) return;
    // Shaving all that can be shaved is often best.
    let best = low + 1e-3 * (high - low);
    let most = this.worth(problem, c, from, to, best) - price * best;
    if (this.worth(problem, c, from, to, low) - price * low > most - 1e-6 * price * (high - low)) return;
    for (let trial = 0; trial < trials; trial++) {
      const cap = high - best > best - low ? best + GOLDEN_CUT * (high - best) : best - GOLDEN_CUT * (best - low);
      const worth = this.worth(problem, c, from, to, cap) - price * cap;
      const worse = worth > most ? best : cap;
      if (worth > most) best = cap;
      most = max(most, worth);
      if (worse < best) low = worse;
      else high = worse;
    }
    this.set(problem, c, from, to, best);
  }

  private place(problem: GeneralProblem, t: i32): i32 {
    return this.months > 1 ? (problem.limits.months[t] - problem.limits.months[0]) * problem.limits.charges.length : 0;
  }

  private set(problem: GeneralProblem, c: i32, from: i32, to: i32, cap: f64): void {
    const last = this.place(problem, to - 1);
    for (let at = this.place(problem, from); at <= last; at += problem.limits.charges.length) this.caps[at + c] = cap;
  }

  /** The most that these slots could save under this cap, from the best state to begin in that is known to be possible. */
  private worth(problem: GeneralProblem, c: i32, from: i32, to: i32, cap: f64): f64 {
    const size = this.backward.size;
    let next = this.spare;
    let values = this.stage.values;
    this.set(problem, c, from, to, cap);
    fillRow(next, 0, size, 0);
    for (let t = to - 1; t >= from; t--) {
      this.describe(problem, t);
      this.backward.step(problem, this.stage, next, values);
      const done = values;
      values = next;
      next = done;
    }
    if (!this.foresees || from > 0) return next[bestPlace(next, size)];
    const block = this.backward.block;
    let first = 0;
    for (let s = BATTERY; s <= HEAT_STORE; s++) {
      const store = problem.limits.stores[s];
      const steps: f64 = block.levels[s] > 1 ? ((block.levels[s] - 1) * store.initialLevel) / store.capacity : 0;
      first = first * block.levels[s] + toInt(s === BATTERY ? floor(steps) : ceil(steps - 1e-9));
    }
    let best: f64 = -Infinity;
    for (let at = first; at < size; at += levelCount(block)) best = max(best, next[at]);
    return best;
  }

  private describe(problem: GeneralProblem, t: i32): void {
    const sketch = this.backward.block;
    this.slot.read(problem, problem.measured, t);
    this.apply(problem, t, this.slot);
    this.stage.describe(problem, this.slot, 1, true);
    fillRow(this.below, 0, BELOW_LENGTH, 0);
    for (let n = 0; n < problem.units.length; n++)
      if (!this.sketched[n] && this.serves(problem, n, t)) addBelowFreely(this.below, problem, this.slot, n);
    this.stage.setBelow(this.below);
    for (let k = 0; k < sketch.kinds.length; k++)
      this.stage.most[k] = this.serves(problem, sketch.kinds[k].members[0], t) ? sketch.kinds[k].count : 0;
  }

  private serves(problem: GeneralProblem, n: i32, t: i32): bool {
    return !this.absent[n] && slotsToOutage(problem.limits.units[n].outages, t) > 0;
  }
}
