// The window of one slot, cut into stages. Those after the slot itself each end with a step of the history.
import { MOST_STAGES } from "../../../model/records/layout.js";
import { type GeneralProblem, type History, opensPeriod, type View } from "../../../model/records/problem.js";
import type { Operator } from "../general/operator.js";
import { Slot } from "../general/slot.js";
import type { Lessons } from "./lessons.js";
import type { Stretch } from "./stretch.js";

export class Outlook {
  /** The slot, and the last that its window shows. */
  t = 0;
  last = 0;
  seesEnd = false;
  stepsPerSlot = 0;
  /** The steps from the last that is known to the slot's start. */
  #offset = 0;
  /** Whether the operator and the first stage have been turned to the slot. */
  #presented = false;
  readonly #operator: Operator;
  readonly #lessons: Lessons;
  readonly #window: number;
  readonly #slot: Slot;

  constructor(operator: Operator, lessons: Lessons, window: number) {
    this.#operator = operator;
    this.#lessons = lessons;
    this.#window = window;
    this.#slot = new Slot(operator.problem);
  }

  /** Brings the lesson up to date too. */
  open(history: History<GeneralProblem>, t: number, dataEnds: boolean): void {
    const problem = this.#operator.problem;
    const stepsPerSlot = problem.slotHours / history.past.slotHours;
    const offset = history.offsets[t];
    const reach = Math.floor((Math.floor(offset + 1e-9) + MOST_STAGES - 1 - offset) / stepsPerSlot - 1e-6);
    this.t = t;
    this.last = Math.min(t + Math.min(this.#window, reach), problem.slots - 1);
    this.seesEnd = dataEnds && this.last === problem.slots - 1;
    this.stepsPerSlot = stepsPerSlot;
    this.#offset = offset;
    this.#presented = false;
    this.#lessons.learn(problem, history, t, this.last, Math.max(0, this.#stepOf(this.last) + 1));
  }

  /** How far through a step the slot begins. */
  into(): number {
    return Math.max(0, this.#offset - this.#stepOf(this.t));
  }

  /** Leaves the stretch with the measured slot alone. Runs differ in it only by their peaks. */
  addPresent(stretch: Stretch): void {
    const operator = this.#operator;
    stretch.count = 1;
    if (this.#presented && operator.problem.limits.charges.length === 0) return;
    this.#presented = true;
    operator.renewPeaks(this.t);
    this.#setCaps(operator.slot, 0);
    operator.open(this.t);
    stretch.begin(this.#lessons.lesson.known);
    stretch.add(operator.problem, operator.slot, 1, true);
  }

  /** A step that the window shows only in part is taken to go on alike. An outage of the grid is taken to last. */
  addForecast(stretch: Stretch, view: View): void {
    const problem = this.#operator.problem;
    const slot = this.#slot;
    const t = this.t;
    const last = this.last;
    const firstStep = this.#stepOf(t);
    let renewed = 0;
    for (let from = t + 1; ;) {
      const step = this.#stepOf(from);
      if (from > last && (this.seesEnd || step > firstStep)) return;
      const end = t + Math.ceil((step + 1 - this.#offset) / this.stepsPerSlot - 1e-6);
      const slots = (this.seesEnd ? Math.min(end, last + 1) : end) - from;
      if (from > last) slot.read(problem, problem.measured, t);
      else slot.readMean(problem, view, from, Math.min(end - 1, last));
      for (let c = 0; c < problem.limits.charges.length && from <= last; c++)
        if (opensPeriod(problem.limits, c, from)) renewed |= 1 << c;
      slot.hours = slots * problem.slotHours;
      slot.gridUp = this.#operator.slot.gridUp;
      this.#setCaps(slot, renewed);
      stretch.add(problem, slot, slots, step > firstStep);
      if (end > last) return;
      from = end;
    }
  }

  #stepOf(slot: number): number {
    return Math.floor(this.#offset + (slot - this.t) * this.stepsPerSlot + 1e-9);
  }

  /** `renewed` has a bit for each charge whose period will have begun afresh. */
  #setCaps(slot: Slot, renewed: number): void {
    const caps = this.#lessons.lesson.caps;
    for (let c = 0; c < this.#operator.problem.limits.charges.length; c++)
      slot.caps[c] = (renewed >> c) & 1 ? caps[c] : Math.max(caps[c], this.#operator.peak(c));
  }
}
