import type { Layout } from "../../../model/records/layout.js";
import {
  BATTERY,
  type GeneralProblem,
  HEAT_STORE,
  type History,
  opensPeriod,
  type View,
} from "../../../model/records/problem.js";
import { INFEASIBLE } from "../general/dispatch.js";
import { PLANNED } from "../general/meter.js";
import { Operator } from "../general/operator.js";
import { Slot } from "../general/slot.js";
import { clamp } from "../savings.js";
import { changeFrom, Curve, flowFor, neededFlow, roomInStore } from "./curve.js";
import type { Lesson, Lessons } from "./lessons.js";
import { Orders } from "./orders.js";
import { fillRow } from "./rows.js";
// `adaptive` on a general plant. In each slot it plans backwards through the window, from what earlier days say about
// the time after it, and carries out the first stage. The stages after this slot each end with a step of the history.
import { Stretch } from "./stretch.js";

/** Past this, hindsight knows as much as a forecast. */
const MOST_STAGES = 50;
/** With no earlier day to go by, the last stage is taken to come again this often. An even number. */
const REPEATS = 6;

export class Planner {
  readonly operator: Operator;
  /** For each store: its level in kWh, and the flow out of it in the last slot. */
  readonly levels = new Float64Array(2);
  readonly flows = new Float64Array(2);
  readonly stretch: Stretch;
  /** Whether every stage gets its choice, even where this slot does not need that. */
  showsPlan = false;
  /** Whether the last slot's plan ended in what earlier days say. */
  usedLesson = false;
  readonly #layout: Layout;
  readonly #lessons: Lessons;
  readonly #orders: Orders;
  readonly #window: number;
  readonly #slot: Slot;
  readonly #curve = new Curve(1);
  readonly #endings: Float64Array[] = [];
  #hasRamps = false;

  constructor(problem: GeneralProblem, layout: Layout, lessons: Lessons, window: number) {
    const operator = new Operator(problem, PLANNED);
    this.operator = operator;
    this.#layout = layout;
    this.#lessons = lessons;
    this.#window = window;
    this.#orders = new Orders(operator);
    this.#slot = new Slot(problem);
    this.stretch = new Stretch(problem, layout, Math.min(window + 2, MOST_STAGES), PLANNED);
    for (let b = 0; b < layout.blocks.length; b++) this.#endings.push(new Float64Array(this.stretch.backwards[b].size));
    for (let n = 0; n < problem.units.length; n++)
      if (problem.limits.units[n].ramp < problem.units[n].capacity) this.#hasRamps = true;
    this.reset();
  }

  /** Readies it for another run of the same problem. */
  reset(): void {
    this.#lessons.rewind();
    this.beginAt(this.operator.problem);
  }

  /** Takes the initial state of this problem, which is of the same plant, and keeps what was learned. */
  beginAt(problem: GeneralProblem): void {
    this.operator.problem = problem;
    this.operator.reset();
    for (let s = BATTERY; s <= HEAT_STORE; s++) this.levels[s] = problem.limits.stores[s].initialLevel;
  }

  /** Runs slot `t` and returns what it saves. `dataEnds` says that nothing follows the problem's last slot. */
  step(history: History<GeneralProblem>, view: View, t: number, dataEnds: boolean): number {
    const operator = this.operator;
    const problem = operator.problem;
    const stepsPerSlot = problem.slotHours / history.past.slotHours;
    const offset = history.offsets[t];
    const firstStep = Math.floor(offset + 1e-9);
    const reach = Math.floor((firstStep + MOST_STAGES - 1 - offset) / stepsPerSlot - 1e-6);
    const last = Math.min(t + Math.min(this.#window, reach), problem.slots - 1);
    const seesEnd = dataEnds && last === problem.slots - 1;
    const ahead = Math.max(0, Math.floor(offset + (last - t) * stepsPerSlot + 1e-9) + 1);
    const lesson = this.#lessons.lessonFor(problem, history, t, last, ahead);

    operator.renewPeaks(t);
    this.#setCaps(operator.slot, lesson, 0);
    operator.open(t);
    this.stretch.begin(lesson.known);
    this.stretch.add(problem, operator.slot, 1, true);
    this.#addStages(view, lesson, t, last, offset, stepsPerSlot, seesEnd);
    this.usedLesson = lesson.learned && !seesEnd;

    const into = Math.max(0, offset - firstStep);
    this.#orders.forgetDips();
    do this.#plan(lesson, t, stepsPerSlot, into, seesEnd);
    while (stepsPerSlot < 1 && this.#orders.foreseeDips(view, t, last));
    operator.commit(
      roomInStore(problem, BATTERY, this.levels[BATTERY]),
      roomInStore(problem, HEAT_STORE, this.levels[HEAT_STORE]),
    );
    if (this.#hasRamps) this.#orders.leaveHeadroom(view, t, last);
    return this.#runStores(lesson);
  }

  /** Gives the operator its wishes for slot `t`, which begins `into` of the way through a step. */
  #plan(lesson: Lesson, t: number, stepsPerSlot: number, into: number, seesEnd: boolean): void {
    const problem = this.operator.problem;
    const walked =
      this.showsPlan || this.#hasRamps || stepsPerSlot < 1 || this.#layout.blocks.length > 1 ? this.stretch.count : 1;
    for (let b = 0; b < this.#layout.blocks.length; b++) {
      const forward = this.stretch.forwards[b];
      this.#orders.restrict(this.stretch, b, t);
      if (!this.usedLesson) this.#guessEnding(b, seesEnd);
      this.stretch.solve(problem, b, 1, this.#ending(lesson, b));
      forward.state = this.#orders.stateOf(this.#layout.blocks[b], stepsPerSlot, into);
      forward.levels[BATTERY] = this.levels[BATTERY];
      forward.levels[HEAT_STORE] = this.levels[HEAT_STORE];
      this.stretch.walk(problem, b, walked, this.#ending(lesson, b));
      this.#orders.give(this.stretch, b, walked, t);
    }
  }

  /** `renewed` has a bit for each charge whose period will have begun afresh. */
  #setCaps(slot: Slot, lesson: Lesson, renewed: number): void {
    for (let c = 0; c < this.operator.problem.limits.charges.length; c++)
      slot.caps[c] = (renewed >> c) & 1 ? lesson.caps[c] : Math.max(lesson.caps[c], this.operator.peak(c));
  }

  /** A step that the window shows only in part is taken to go on alike. An outage of the grid is taken to last. */
  #addStages(
    view: View,
    lesson: Lesson,
    t: number,
    last: number,
    offset: number,
    stepsPerSlot: number,
    seesEnd: boolean,
  ): void {
    const problem = this.operator.problem;
    const slot = this.#slot;
    const firstStep = Math.floor(offset + 1e-9);
    let renewed = 0;
    for (let from = t + 1; ;) {
      const step = Math.floor(offset + (from - t) * stepsPerSlot + 1e-9);
      if (from > last && (seesEnd || step > firstStep)) return;
      const end = t + Math.ceil((step + 1 - offset) / stepsPerSlot - 1e-6);
      const slots = (seesEnd ? Math.min(end, last + 1) : end) - from;
      if (from > last) slot.read(problem, problem.measured, t);
      else slot.readMean(problem, view, from, Math.min(end - 1, last));
      for (let c = 0; c < problem.limits.charges.length && from <= last; c++)
        if (opensPeriod(problem.limits, c, from)) renewed |= 1 << c;
      slot.hours = slots * problem.slotHours;
      slot.gridUp = this.operator.slot.gridUp;
      this.#setCaps(slot, lesson, renewed);
      this.stretch.add(problem, slot, slots, step > firstStep);
      if (end > last) return;
      from = end;
    }
  }

  #ending(lesson: Lesson, b: number): Float64Array {
    return this.usedLesson ? lesson.values[b] : this.#endings[b];
  }

  #guessEnding(b: number, seesEnd: boolean): void {
    const backward = this.stretch.backwards[b];
    const stage = this.stretch.stage(b, this.stretch.count - 1);
    const ticks = stage.ticks;
    fillRow(this.#endings[b], 0, backward.size, 0);
    stage.ticks = true;
    for (let i = 0; i < REPEATS && !seesEnd; i += 2) {
      backward.step(this.operator.problem, stage, this.#endings[b], stage.values);
      backward.step(this.operator.problem, stage, stage.values, this.#endings[b]);
    }
    stage.ticks = ticks;
  }

  /** Chooses the stores' flows again, now with the units' true ranges, and runs the slot. */
  #runStores(lesson: Lesson): number {
    const dispatcher = this.operator.dispatcher;
    const limits = dispatcher.limits;
    const hours = dispatcher.slot.hours;
    const b = this.#layout.blocks.length - 1;
    const forward = this.stretch.forwards[b];
    const next = this.stretch.after(b, 0, this.#ending(lesson, b));
    let wear = 0;
    for (let s = BATTERY; s <= HEAT_STORE; s++) {
      this.levels[s] *= limits.stores[s].kept;
      this.flows[s] = neededFlow(dispatcher, s);
      forward.trial[s] = this.levels[s];
    }
    for (let s = BATTERY; s <= HEAT_STORE; s++) {
      const store = limits.stores[s];
      if (store.capacity === 0) continue;
      this.#curve.trace(dispatcher, s, this.flows[1 - s], 0);
      if (forward.settle(this.#curve, s, next, this.stretch.stage(b, 0).chosen) !== INFEASIBLE)
        this.flows[s] = flowFor(store, forward.trial[s] - this.levels[s], hours);
      this.levels[s] = clamp(this.levels[s] + changeFrom(store, this.flows[s], hours), 0, store.capacity);
      if (this.flows[s] > 0) wear += store.wearCost * this.flows[s] * hours;
    }
    return this.operator.run(this.flows[BATTERY], this.flows[HEAT_STORE]) - wear;
  }
}
