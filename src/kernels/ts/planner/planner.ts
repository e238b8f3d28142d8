// `adaptive` on a general plant. In each slot it plans backwards through the window, from what earlier days say about
// the time after it, and carries out the first stage.
import { type Layout, MOST_STAGES } from "../../../model/records/layout.js";
import { BATTERY, type GeneralProblem, HEAT_STORE, type History, type View } from "../../../model/records/problem.js";
import { INFEASIBLE } from "../general/dispatch.js";
import { PLANNED } from "../general/meter.js";
import { Operator } from "../general/operator.js";
import { clamp } from "../savings.js";
import { changeFrom, Curve, flowFor, neededFlow, roomInStore } from "./curve.js";
import { Lessons } from "./lessons.js";
import { Orders } from "./orders.js";
import { Outlook } from "./outlook.js";
import { fillRow } from "./rows.js";
import { canSettle, Settling } from "./settling.js";
import { Stretch } from "./stretch.js";

/** With no earlier day to go by, the last stage is taken to come again this often. An even number. */
const REPEATS = 6;

export class Planner {
  readonly operator: Operator;
  /** For each store: its level in kWh, and the flow out of it in the last slot. */
  levels = new Float64Array(2);
  readonly flows = new Float64Array(2);
  readonly stretch: Stretch;
  /** Whether every stage gets its choice, even where this slot does not need that. */
  showsPlan = false;
  /** Whether the last slot's plan ended in what earlier days say, and whether it was settled without one. */
  usedLesson = false;
  settled = false;
  readonly #layout: Layout;
  readonly #lessons: Lessons;
  readonly #orders: Orders;
  readonly #outlook: Outlook;
  readonly #curve: Curve = new Curve(1);
  readonly #endings: Float64Array[] = [];
  #hasRamps = false;
  readonly #maySettle: boolean;
  readonly #settling: Settling;
  #hasHurdles = false;

  /** There will be at most `steps` steps of history, and `runs` runs that go through them together. */
  constructor(
    problem: GeneralProblem,
    layout: Layout,
    window: number,
    stepsPerDay: number,
    steps: number,
    runs: number,
  ) {
    const operator = new Operator(problem, PLANNED);
    const lessons = new Lessons(problem, layout, stepsPerDay, steps);
    this.operator = operator;
    this.#layout = layout;
    this.#lessons = lessons;
    this.#orders = new Orders(operator);
    this.#maySettle = canSettle(problem);
    this.#settling = new Settling(layout.blocks[0]);
    this.#outlook = new Outlook(operator, lessons, window);
    this.stretch = new Stretch(problem, layout, Math.min(window + 2, MOST_STAGES), PLANNED, runs);
    for (let b = 0; b < layout.blocks.length; b++) this.#endings.push(new Float64Array(this.stretch.backwards[b].size));
    for (let n = 0; n < problem.units.length; n++)
      if (problem.limits.units[n].ramp < problem.units[n].capacity) this.#hasRamps = true;
    this.beginAt(problem);
  }

  /** Takes the initial state of this problem, which is of the same plant, and keeps what was learned. */
  beginAt(problem: GeneralProblem): void {
    this.operator.problem = problem;
    this.operator.reset();
    for (let s = BATTERY; s <= HEAT_STORE; s++) this.levels[s] = problem.limits.stores[s].initialLevel;
  }

  /** Turns to slot `t`. `dataEnds` says that nothing follows the problem's last slot. */
  open(history: History<GeneralProblem>, t: number, dataEnds: boolean): void {
    this.#outlook.open(history, t, dataEnds);
    this.#settling.clearHurdles();
    this.#hasHurdles = false;
    this.usedLesson = this.#lessons.lesson.learned && !this.#outlook.seesEnd;
  }

  /** Runs the open slot on this forecast, and returns what it saves. */
  step(view: View): number {
    const operator = this.operator;
    const problem = operator.problem;
    const outlook = this.#outlook;
    const isShort = outlook.stepsPerSlot < 1;
    // Otherwise the first stage is the slot as the operator will find it.
    const isSimplified = this.#hasRamps || isShort || this.#layout.blocks.length > 1;
    outlook.addPresent(this.stretch);
    this.#orders.forgetDips();
    this.settled = !isSimplified && this.#maySettle && this.#settles(view);
    if (this.settled && !this.showsPlan) this.#orders.give(this.stretch, 0, 1, outlook.t);
    else {
      outlook.addForecast(this.stretch, view);
      do this.#plan(this.showsPlan || isSimplified ? this.stretch.count : 1);
      while (isShort && this.#orders.foreseeDips(view, outlook.t, outlook.last));
    }
    operator.commit(
      roomInStore(problem, BATTERY, this.levels[BATTERY]),
      roomInStore(problem, HEAT_STORE, this.levels[HEAT_STORE]),
    );
    if (this.#hasRamps) this.#orders.leaveHeadroom(view, outlook.t, outlook.last);
    return this.#runStores(
      this.settled || (!isSimplified && this.stretch.stage(0, 0).feasible && this.#orders.wereObeyed()),
    );
  }

  #settles(view: View): boolean {
    const problem = this.operator.problem;
    const outlook = this.#outlook;
    const stage = this.stretch.stage(0, 0);
    // The runs of a simulation see the same prices.
    if (!this.#hasHurdles && this.usedLesson && !problem.limits.sheds && problem.limits.charges.length === 0)
      this.#settling.setHurdles(problem, view, outlook.t + 1, outlook.last, this.#ending(0));
    this.#hasHurdles = true;
    this.#setOut(0);
    this.stretch.backwards[0].cost(problem, stage);
    return this.#settling.settles(problem, stage, this.stretch.forwards[0]);
  }

  #setOut(b: number): void {
    const forward = this.stretch.forwards[b];
    this.#orders.restrict(this.stretch, b, this.#outlook.t);
    forward.state = this.#orders.stateOf(this.#layout.blocks[b], this.#outlook.stepsPerSlot, this.#outlook.into());
    forward.levels[BATTERY] = this.levels[BATTERY];
    forward.levels[HEAT_STORE] = this.levels[HEAT_STORE];
  }

  /** Chooses the first `walked` stages, and gives the operator its wishes. */
  #plan(walked: number): void {
    const problem = this.operator.problem;
    for (let b = 0; b < this.#layout.blocks.length; b++) {
      this.#setOut(b);
      if (!this.usedLesson) this.#guessEnding(b);
      this.stretch.solve(problem, b, 1, this.#ending(b));
      if (this.settled) this.stretch.forwards[b].enter(this.stretch.stage(b, 0));
      this.stretch.walk(problem, b, this.settled ? 1 : 0, walked, this.#ending(b));
      this.#orders.give(this.stretch, b, walked, this.#outlook.t);
    }
  }

  #ending(b: number): Float64Array {
    return this.usedLesson ? this.#lessons.lesson.values[b] : this.#endings[b];
  }

  #guessEnding(b: number): void {
    const backward = this.stretch.backwards[b];
    const stage = this.stretch.stage(b, this.stretch.count - 1);
    const ticks = stage.ticks;
    fillRow(this.#endings[b], 0, backward.size, 0);
    stage.ticks = true;
    for (let i = 0; i < REPEATS && !this.#outlook.seesEnd; i += 2) {
      backward.step(this.operator.problem, stage, this.#endings[b], stage.values);
      backward.step(this.operator.problem, stage, stage.values, this.#endings[b]);
    }
    stage.ticks = ticks;
  }

  /** Runs the slot. Unless the plan holds as it is, the stores' flows are chosen again, with the units' true ranges. */
  #runStores(planHolds: boolean): number {
    const dispatcher = this.operator.dispatcher;
    const limits = dispatcher.limits;
    const hours = dispatcher.slot.hours;
    const b = this.#layout.blocks.length - 1;
    const forward = this.stretch.forwards[b];
    const next = this.stretch.after(b, 0, this.#ending(b));
    const stage = this.stretch.stage(b, 0);
    const hasBoth = limits.stores[BATTERY].capacity > 0 && limits.stores[HEAT_STORE].capacity > 0;
    let wear = 0;
    for (let s = BATTERY; s <= HEAT_STORE; s++) {
      this.levels[s] *= limits.stores[s].kept;
      this.flows[s] = neededFlow(dispatcher, s);
      forward.trial[s] = this.levels[s];
    }
    for (let s = BATTERY; s <= HEAT_STORE; s++) {
      const store = limits.stores[s];
      if (store.capacity === 0) continue;
      if (planHolds && !hasBoth) {
        this.flows[s] = flowFor(store, stage.levels[s] - this.levels[s], hours);
        this.levels[s] = stage.levels[s];
      } else {
        this.#curve.trace(dispatcher, s, this.flows[1 - s], 0);
        if (forward.settle(this.#curve, s, next, stage.chosen) !== INFEASIBLE)
          this.flows[s] = flowFor(store, forward.trial[s] - this.levels[s], hours);
        this.levels[s] = clamp(this.levels[s] + changeFrom(store, this.flows[s], hours), 0, store.capacity);
      }
      if (this.flows[s] > 0) wear += store.wearCost * this.flows[s] * hours;
    }
    return this.operator.run(this.flows[BATTERY], this.flows[HEAT_STORE]) - wear;
  }
}
