// `adaptive` on a general plant. In each slot it plans backwards through the window, from what earlier days say about
// the time after it, and carries out the first stage.
import { INFEASIBLE } from "../general/dispatch";
import { BATTERY, HEAT_STORE } from "../general/limits";
import { PLANNED } from "../general/meter";
import { Operator } from "../general/operator";
import { clamp, Doubles } from "../memory";
import { History, Problem, View } from "../problem";
import { changeFrom, Curve, flowFor, neededFlow, roomInStore } from "./curve";
import { Layout } from "./layout";
import { Lessons } from "./lessons";
import { Orders } from "./orders";
import { MOST_STAGES, Outlook } from "./outlook";
import { fillRow } from "./rows";
import { canSettle, Settling } from "./settling";
import { Stretch } from "./stretch";

/** With no earlier day to go by, the last stage is taken to come again this often. An even number. */
const REPEATS = 6;

export class Planner {
  readonly operator: Operator;
  /** For each store: its level in kWh, and the flow out of it in the last slot. */
  levels: Doubles = Doubles.create(2);
  readonly flows: Doubles = Doubles.create(2);
  readonly stretch: Stretch;
  /** Whether every stage gets its choice, even where this slot does not need that. */
  showsPlan: bool = false;
  /** Whether the last slot's plan ended in what earlier days say, and whether it was settled without one. */
  usedLesson: bool = false;
  settled: bool = false;
  private readonly layout: Layout;
  private readonly lessons: Lessons;
  private readonly orders: Orders;
  private readonly outlook: Outlook;
  private readonly curve: Curve = new Curve(1);
  private readonly endings: Doubles[] = [];
  private hasRamps: bool = false;
  private readonly maySettle: bool;
  private readonly settling: Settling;
  private hasHurdles: bool = false;

  /** There will be at most `steps` steps of history, and `runs` runs that go through them together. */
  constructor(problem: Problem, layout: Layout, window: i32, stepsPerDay: i32, steps: i32, runs: i32) {
    const operator = new Operator(problem, PLANNED);
    const lessons = new Lessons(problem, layout, stepsPerDay, steps);
    this.operator = operator;
    this.layout = layout;
    this.lessons = lessons;
    this.orders = new Orders(operator);
    this.maySettle = canSettle(problem);
    this.settling = new Settling(layout.block(0));
    this.outlook = new Outlook(operator, lessons, window);
    this.stretch = new Stretch(problem, layout, min(window + 2, MOST_STAGES), PLANNED, runs);
    for (let b = 0; b < layout.blockCount; b++) this.endings.push(Doubles.create(this.stretch.backwards[b].size));
    for (let n = 0; n < problem.unitCount; n++)
      if (problem.limits.unit(n).ramp < problem.unit(n).capacity) this.hasRamps = true;
    this.beginAt(problem);
  }

  /** Takes the initial state of this problem, which is of the same plant, and keeps what was learned. */
  beginAt(problem: Problem): void {
    this.operator.problem = problem;
    this.operator.reset();
    for (let s = BATTERY; s <= HEAT_STORE; s++) this.levels[s] = problem.limits.store(s).initialLevel;
  }

  /** Turns to slot `t`. `dataEnds` says that nothing follows the problem's last slot. */
  open(history: History, t: i32, dataEnds: bool): void {
    this.outlook.open(history, t, dataEnds);
    this.settling.clearHurdles();
    this.hasHurdles = false;
    this.usedLesson = this.lessons.lesson.learned && !this.outlook.seesEnd;
  }

  /** Runs the open slot on this forecast, and returns what it saves. */
  step(view: View): f64 {
    const operator = this.operator;
    const problem = operator.problem;
    const outlook = this.outlook;
    const isShort = outlook.stepsPerSlot < 1;
    // Otherwise the first stage is the slot as the operator will find it.
    const isSimplified = this.hasRamps || isShort || this.layout.blockCount > 1;
    outlook.addPresent(this.stretch);
    this.orders.forgetDips();
    this.settled = !isSimplified && this.maySettle && this.settles(view);
    if (this.settled && !this.showsPlan) this.orders.give(this.stretch, 0, 1, outlook.t);
    else {
      outlook.addForecast(this.stretch, view);
      do this.plan(this.showsPlan || isSimplified ? this.stretch.count : 1);
      while (isShort && this.orders.foreseeDips(view, outlook.t, outlook.last));
    }
    operator.commit(
      roomInStore(problem, BATTERY, this.levels[BATTERY]),
      roomInStore(problem, HEAT_STORE, this.levels[HEAT_STORE]),
    );
    if (this.hasRamps) this.orders.leaveHeadroom(view, outlook.t, outlook.last);
    return this.runStores(
      this.settled || (!isSimplified && this.stretch.stage(0, 0).feasible && this.orders.wereObeyed()),
    );
  }

  private settles(view: View): bool {
    const problem = this.operator.problem;
    const outlook = this.outlook;
    const stage = this.stretch.stage(0, 0);
    // The runs of a simulation see the same prices.
    if (!this.hasHurdles && this.usedLesson && !problem.limits.sheds && problem.limits.chargeCount === 0)
      this.settling.setHurdles(problem, view, outlook.t + 1, outlook.last, this.ending(0));
    this.hasHurdles = true;
    this.setOut(0);
    this.stretch.backwards[0].cost(problem, stage);
    return this.settling.settles(problem, stage, this.stretch.forwards[0]);
  }

  private setOut(b: i32): void {
    const forward = this.stretch.forwards[b];
    this.orders.restrict(this.stretch, b, this.outlook.t);
    forward.state = this.orders.stateOf(this.layout.block(b), this.outlook.stepsPerSlot, this.outlook.into());
    forward.levels[BATTERY] = this.levels[BATTERY];
    forward.levels[HEAT_STORE] = this.levels[HEAT_STORE];
  }

  /** Chooses the first `walked` stages, and gives the operator its wishes. */
  private plan(walked: i32): void {
    const problem = this.operator.problem;
    for (let b = 0; b < this.layout.blockCount; b++) {
      this.setOut(b);
      if (!this.usedLesson) this.guessEnding(b);
      this.stretch.solve(problem, b, 1, this.ending(b));
      if (this.settled) this.stretch.forwards[b].enter(this.stretch.stage(b, 0));
      this.stretch.walk(problem, b, this.settled ? 1 : 0, walked, this.ending(b));
      this.orders.give(this.stretch, b, walked, this.outlook.t);
    }
  }

  private ending(b: i32): Doubles {
    return this.usedLesson ? this.lessons.lesson.values[b] : this.endings[b];
  }

  private guessEnding(b: i32): void {
    const backward = this.stretch.backwards[b];
    const stage = this.stretch.stage(b, this.stretch.count - 1);
    const ticks = stage.ticks;
    fillRow(this.endings[b], 0, backward.size, 0);
    stage.ticks = true;
    for (let i = 0; i < REPEATS && !this.outlook.seesEnd; i += 2) {
      backward.step(this.operator.problem, stage, this.endings[b], stage.values);
      backward.step(this.operator.problem, stage, stage.values, this.endings[b]);
    }
    stage.ticks = ticks;
  }

  /** Runs the slot. Unless the plan holds as it is, the stores' flows are chosen again, with the units' true ranges. */
  private runStores(planHolds: bool): f64 {
    const dispatcher = this.operator.dispatcher;
    const limits = dispatcher.limits;
    const hours = dispatcher.slot.hours;
    const b = this.layout.blockCount - 1;
    const forward = this.stretch.forwards[b];
    const next = this.stretch.after(b, 0, this.ending(b));
    const stage = this.stretch.stage(b, 0);
    const hasBoth = limits.store(BATTERY).capacity > 0 && limits.store(HEAT_STORE).capacity > 0;
    let wear: f64 = 0;
    for (let s = BATTERY; s <= HEAT_STORE; s++) {
      this.levels[s] *= limits.store(s).kept;
      this.flows[s] = neededFlow(dispatcher, s);
      forward.trial[s] = this.levels[s];
    }
    for (let s = BATTERY; s <= HEAT_STORE; s++) {
      const store = limits.store(s);
      if (store.capacity === 0) continue;
      if (planHolds && !hasBoth) {
        this.flows[s] = flowFor(store, stage.levels[s] - this.levels[s], hours);
        this.levels[s] = stage.levels[s];
      } else {
        this.curve.trace(dispatcher, s, this.flows[1 - s], 0);
        if (forward.settle(this.curve, s, next, stage.chosen) !== INFEASIBLE)
          this.flows[s] = flowFor(store, forward.trial[s] - this.levels[s], hours);
        this.levels[s] = clamp(this.levels[s] + changeFrom(store, this.flows[s], hours), 0, store.capacity);
      }
      if (this.flows[s] > 0) wear += store.wearCost * this.flows[s] * hours;
    }
    return this.operator.run(this.flows[BATTERY], this.flows[HEAT_STORE]) - wear;
  }
}
