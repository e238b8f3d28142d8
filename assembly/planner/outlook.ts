// The window of one slot, cut into stages. Those after the slot itself each end with a step of the history.

import { Operator } from "../general/operator.js";
import { Slot } from "../general/slot.js";
import { MOST_STAGES } from "../records/layout.js";
import { opensPeriod } from "../records/limits.js";
import { History, View } from "../records/problem.js";
import { ceil, floor, max, min, toInt } from "../target/numbers.js";
import { Learner } from "./end-values.js";
import { Horizon } from "./horizon.js";

export class Outlook {
  /** The slot, and the last that its window shows. */
  t: i32 = 0;
  last: i32 = 0;
  seesEnd: bool = false;
  stepsPerSlot: f64 = 0;
  /** The steps from the last that is known to the slot's start. */
  private offset: f64 = 0;
  /** Whether the operator and the first stage have been turned to the slot. */
  private presented: bool = false;
  private readonly operator: Operator;
  private readonly learner: Learner;
  private readonly window: i32;
  private readonly slot: Slot;

  constructor(operator: Operator, learner: Learner, window: i32) {
    this.operator = operator;
    this.learner = learner;
    this.window = window;
    this.slot = new Slot(operator.problem);
  }

  /** Brings the end values up to date too. */
  open(history: History, t: i32, dataEnds: bool): void {
    const problem = this.operator.problem;
    const stepsPerSlot = problem.slotHours / history.past.slotHours;
    const offset = history.offsets[t];
    const reach = toInt(floor((floor(offset + 1e-9) + MOST_STAGES - 1 - offset) / stepsPerSlot - 1e-6));
    this.t = t;
    this.last = min(t + min(this.window, reach), problem.slots - 1);
    this.seesEnd = dataEnds && this.last === problem.slots - 1;
    this.stepsPerSlot = stepsPerSlot;
    this.offset = offset;
    this.presented = false;
    this.learner.learn(problem, history, t, this.last, max(0, toInt(this.stepOf(this.last)) + 1));
  }

  /** How far through a step the slot begins. */
  into(): f64 {
    return max(0, this.offset - this.stepOf(this.t));
  }

  /** Leaves the horizon with the measured slot alone. Runs differ in it only by their peaks. */
  addPresent(horizon: Horizon): void {
    const operator = this.operator;
    horizon.count = 1;
    if (this.presented && operator.problem.limits.charges.length === 0) return;
    this.presented = true;
    operator.renewPeaks(this.t);
    this.setCaps(operator.slot, 0);
    operator.open(this.t);
    horizon.begin(this.learner.endValues.known);
    horizon.add(operator.problem, operator.slot, 1, true);
  }

  /** A step that the window shows only in part is taken to go on alike. An outage of the grid is taken to last. */
  addForecast(horizon: Horizon, view: View): void {
    const problem = this.operator.problem;
    const slot = this.slot;
    const t = this.t;
    const last = this.last;
    const firstStep = this.stepOf(t);
    let renewed = 0;
    for (let from = t + 1; ;) {
      const step = this.stepOf(from);
      if (from > last && (this.seesEnd || step > firstStep)) return;
      const end = t + toInt(ceil((step + 1 - this.offset) / this.stepsPerSlot - 1e-6));
      const slots = (this.seesEnd ? min(end, last + 1) : end) - from;
      if (from > last) slot.read(problem, problem.measured, t);
      else slot.readMean(problem, view, from, min(end - 1, last));
      for (let c = 0; c < problem.limits.charges.length && from <= last; c++)
        if (opensPeriod(problem.limits, c, from)) renewed |= 1 << c;
      slot.hours = slots * problem.slotHours;
      slot.gridUp = this.operator.slot.gridUp;
      this.setCaps(slot, renewed);
      horizon.add(problem, slot, slots, step > firstStep);
      if (end > last) return;
      from = end;
    }
  }

  private stepOf(slot: i32): f64 {
    return floor(this.offset + (slot - this.t) * this.stepsPerSlot + 1e-9);
  }

  /** `renewed` has a bit for each charge whose period will have begun afresh. */
  private setCaps(slot: Slot, renewed: i32): void {
    const caps = this.learner.endValues.caps;
    for (let c = 0; c < this.operator.problem.limits.charges.length; c++)
      slot.caps[c] = (renewed >> c) & 1 ? caps[c] : max(caps[c], this.operator.peak(c));
  }
}
