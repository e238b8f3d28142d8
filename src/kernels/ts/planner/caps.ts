import type { Block } from "../../../model/records/layout.js";
import { BATTERY, type GeneralProblem, HEAT_STORE, slotsToOutage } from "../../../model/records/problem.js";
import { FORESEEN } from "../general/meter.js";
import { Slot } from "../general/slot.js";
import { Backward } from "./backward.js";
import { fillRow } from "./rows.js";
import { addBelowFreely, BELOW_LENGTH, levelCount, Stage } from "./stage.js";
// A demand charge ties a month's slots together, which no small state can carry. So it is planned as a cap, above which
// import costs the charge's full price, and the cap is searched for with backward passes over a sketch of the plant.
import { bestPlace } from "./stretch.js";

const GOLDEN_CUT = 0.381966;

export class CapSearch {
  /** A cap for each charge, for each month in turn. */
  readonly caps: Float64Array;
  /** The caller sets 1 for each unit that is to be left out altogether. */
  readonly absent: Int32Array;
  readonly #months: number;
  readonly #foresees: boolean;
  readonly #sketched: Int32Array;
  readonly #backward: Backward;
  readonly #stage: Stage;
  readonly #slot: Slot;
  readonly #below = new Float64Array(BELOW_LENGTH);
  readonly #spare: Float64Array;

  /** With `months` at 1, one cap serves all slots. */
  constructor(problem: GeneralProblem, sketch: Block, months: number, mode: number) {
    const sketched = new Int32Array(problem.units.length);
    let others = problem.units.length;
    for (let k = 0; k < sketch.kinds.length; k++) {
      for (let i = 0; i < sketch.kinds[k].count; i++, others--) sketched[sketch.kinds[k].members[i]] = 1;
    }
    this.caps = new Float64Array(months * problem.limits.charges.length);
    this.absent = new Int32Array(problem.units.length);
    this.#months = months;
    this.#foresees = mode === FORESEEN;
    this.#sketched = sketched;
    this.#backward = new Backward(problem, sketch, others > 0, mode);
    this.#stage = new Stage(problem, sketch);
    this.#slot = new Slot(problem);
    this.#spare = new Float64Array(sketch.states * levelCount(sketch));
  }

  /** Gives the slot the caps of slot `t`. */
  apply(problem: GeneralProblem, t: number, slot: Slot): void {
    for (let c = 0; c < problem.limits.charges.length; c++) slot.caps[c] = this.caps[this.#place(problem, t) + c];
  }

  /** Sets the lowest cap worth trying for the slots from `from` up to `to`, and returns the highest. */
  bracket(problem: GeneralProblem, c: number, from: number, to: number, least: number): number {
    let highest = least;
    for (let t = from; t < to; t++)
      if ((problem.limits.charged[t] >> c) & 1) highest = Math.max(highest, problem.measured.residual[t]);
    let lowest = highest - problem.limits.stores[BATTERY].dischargeKw;
    for (let n = 0; n < problem.units.length; n++) if (!this.absent[n]) lowest -= problem.units[n].capacity;
    this.#set(problem, c, from, to, Math.max(least, Math.min(lowest, problem.limits.importLimit)));
    return highest;
  }

  /** Sets the best cap that `trials` passes find, if each kW of it costs `price`. */
  search(
    problem: GeneralProblem,
    c: number,
    from: number,
    to: number,
    least: number,
    price: number,
    trials: number,
  ): void {
    let high = this.bracket(problem, c, from, to, least);
    let low = this.caps[this.#place(problem, from) + c];
    if (high <= low || trials === 0) return;
    // Shaving all that can be shaved is often best.
    let best = low + 1e-3 * (high - low);
    let most = this.#worth(problem, c, from, to, best) - price * best;
    if (this.#worth(problem, c, from, to, low) - price * low > most - 1e-6 * price * (high - low)) return;
    for (let trial = 0; trial < trials; trial++) {
      const cap = high - best > best - low ? best + GOLDEN_CUT * (high - best) : best - GOLDEN_CUT * (best - low);
      const worth = this.#worth(problem, c, from, to, cap) - price * cap;
      const worse = worth > most ? best : cap;
      if (worth > most) best = cap;
      most = Math.max(most, worth);
      if (worse < best) low = worse;
      else high = worse;
    }
    this.#set(problem, c, from, to, best);
  }

  #place(problem: GeneralProblem, t: number): number {
    return this.#months > 1 ? (problem.limits.months[t] - problem.limits.months[0]) * problem.limits.charges.length : 0;
  }

  #set(problem: GeneralProblem, c: number, from: number, to: number, cap: number): void {
    const last = this.#place(problem, to - 1);
    for (let at = this.#place(problem, from); at <= last; at += problem.limits.charges.length) this.caps[at + c] = cap;
  }

  /** The most that these slots could save under this cap, from the best state to begin in that is known to be possible. */
  #worth(problem: GeneralProblem, c: number, from: number, to: number, cap: number): number {
    const size = this.#backward.size;
    let next = this.#spare;
    let values = this.#stage.values;
    this.#set(problem, c, from, to, cap);
    fillRow(next, 0, size, 0);
    for (let t = to - 1; t >= from; t--) {
      this.#describe(problem, t);
      this.#backward.step(problem, this.#stage, next, values);
      const done = values;
      values = next;
      next = done;
    }
    if (!this.#foresees || from > 0) return next[bestPlace(next, size)];
    const block = this.#backward.block;
    let first = 0;
    for (let s = BATTERY; s <= HEAT_STORE; s++) {
      const store = problem.limits.stores[s];
      const steps = block.levels[s] > 1 ? ((block.levels[s] - 1) * store.initialLevel) / store.capacity : 0;
      first = first * block.levels[s] + (s === BATTERY ? Math.floor(steps) : Math.ceil(steps - 1e-9));
    }
    let best = -Infinity;
    for (let at = first; at < size; at += levelCount(block)) best = Math.max(best, next[at]);
    return best;
  }

  #describe(problem: GeneralProblem, t: number): void {
    const sketch = this.#backward.block;
    this.#slot.read(problem, problem.measured, t);
    this.apply(problem, t, this.#slot);
    this.#stage.describe(problem, this.#slot, 1, true);
    fillRow(this.#below, 0, BELOW_LENGTH, 0);
    for (let n = 0; n < problem.units.length; n++)
      if (!this.#sketched[n] && this.#serves(problem, n, t)) addBelowFreely(this.#below, problem, this.#slot, n);
    this.#stage.setBelow(this.#below);
    for (let k = 0; k < sketch.kinds.length; k++)
      this.#stage.most[k] = this.#serves(problem, sketch.kinds[k].members[0], t) ? sketch.kinds[k].count : 0;
  }

  #serves(problem: GeneralProblem, n: number, t: number): boolean {
    return !this.absent[n] && slotsToOutage(problem.limits.units[n].outages, t) > 0;
  }
}
