// `adaptive` on a general plant. In each slot it plans backwards through the window, from what earlier days say about
// the time after it, and carries out the first stage. The stages after this slot each end with a step of the history.
import { INFEASIBLE } from "../general/dispatch";
import { BATTERY, HEAT_STORE, opensPeriod } from "../general/limits";
import { PLANNED } from "../general/meter";
import { Operator } from "../general/operator";
import { Slot } from "../general/slot";
import { clamp, Doubles } from "../memory";
import { History, Problem, View } from "../problem";
import { changeFrom, Curve, flowFor, neededFlow, roomInStore } from "./curve";
import { Layout } from "./layout";
import { Lesson, Lessons } from "./lessons";
import { Orders } from "./orders";
import { fillRow } from "./rows";
import { Stretch } from "./stretch";

/** Past this, hindsight knows as much as a forecast. */
const MOST_STAGES = 50;
/** With no earlier day to go by, the last stage is taken to come again this often. An even number. */
const REPEATS = 6;

export class Planner {
  readonly operator: Operator;
  /** For each store: its level in kWh, and the flow out of it in the last slot. */
  readonly levels: Doubles = Doubles.create(2);
  readonly flows: Doubles = Doubles.create(2);
  readonly stretch: Stretch;
  /** Whether every stage gets its choice, even where this slot does not need that. */
  showsPlan: bool = false;
  /** Whether the last slot's plan ended in what earlier days say. */
  usedLesson: bool = false;
  private readonly layout: Layout;
  private readonly lessons: Lessons;
  private readonly orders: Orders;
  private readonly window: i32;
  private readonly slot: Slot;
  private readonly curve: Curve = new Curve(1);
  private readonly endings: Doubles[] = [];
  private hasRamps: bool = false;

  constructor(problem: Problem, layout: Layout, lessons: Lessons, window: i32) {
    const operator = new Operator(problem, PLANNED);
    this.operator = operator;
    this.layout = layout;
    this.lessons = lessons;
    this.window = window;
    this.orders = new Orders(operator);
    this.slot = new Slot(problem);
    this.stretch = new Stretch(problem, layout, min(window + 2, MOST_STAGES), PLANNED);
    for (let b = 0; b < layout.blockCount; b++) this.endings.push(Doubles.create(this.stretch.backwards[b].size));
    for (let n = 0; n < problem.unitCount; n++)
      if (problem.limits.unit(n).ramp < problem.unit(n).capacity) this.hasRamps = true;
    this.reset();
  }

  /** Readies it for another run of the same problem. */
  reset(): void {
    this.lessons.rewind();
    this.beginAt(this.operator.problem);
  }

  /** Takes the initial state of this problem, which is of the same plant, and keeps what was learned. */
  beginAt(problem: Problem): void {
    this.operator.problem = problem;
    this.operator.reset();
    for (let s = BATTERY; s <= HEAT_STORE; s++) this.levels[s] = problem.limits.store(s).initialLevel;
  }

  /** Runs slot `t` and returns what it saves. `dataEnds` says that nothing follows the problem's last slot. */
  step(history: History, view: View, t: i32, dataEnds: bool): f64 {
    const operator = this.operator;
    const problem = operator.problem;
    const stepsPerSlot = problem.slotHours / history.past.slotHours;
    const offset = history.offsets[t];
    const firstStep = floor(offset + 1e-9);
    const reach = floor((firstStep + MOST_STAGES - 1 - offset) / stepsPerSlot - 1e-6) as i32;
    const last = min(t + min(this.window, reach), problem.slots - 1);
    const seesEnd = dataEnds && last === problem.slots - 1;
    const ahead = max(0, (floor(offset + (last - t) * stepsPerSlot + 1e-9) as i32) + 1);
    const lesson = this.lessons.lessonFor(problem, history, t, last, ahead);

    operator.renewPeaks(t);
    this.setCaps(operator.slot, lesson, 0);
    operator.open(t);
    this.stretch.begin(lesson.known);
    this.stretch.add(problem, operator.slot, 1, true);
    this.addStages(view, lesson, t, last, offset, stepsPerSlot, seesEnd);
    this.usedLesson = lesson.learned && !seesEnd;

    const into = max(0 as f64, offset - firstStep);
    this.orders.forgetDips();
    do this.plan(lesson, t, stepsPerSlot, into, seesEnd);
    while (stepsPerSlot < 1 && this.orders.foreseeDips(view, t, last));
    operator.commit(
      roomInStore(problem, BATTERY, this.levels[BATTERY]),
      roomInStore(problem, HEAT_STORE, this.levels[HEAT_STORE]),
    );
    if (this.hasRamps) this.orders.leaveHeadroom(view, t, last);
    return this.runStores(lesson);
  }

  /** Gives the operator its wishes for slot `t`, which begins `into` of the way through a step. */
  private plan(lesson: Lesson, t: i32, stepsPerSlot: f64, into: f64, seesEnd: bool): void {
    const problem = this.operator.problem;
    const walked =
      this.showsPlan || this.hasRamps || stepsPerSlot < 1 || this.layout.blockCount > 1 ? this.stretch.count : 1;
    for (let b = 0; b < this.layout.blockCount; b++) {
      const forward = this.stretch.forwards[b];
      this.orders.restrict(this.stretch, b, t);
      if (!this.usedLesson) this.guessEnding(b, seesEnd);
      this.stretch.solve(problem, b, 1, this.ending(lesson, b));
      forward.state = this.orders.stateOf(this.layout.block(b), stepsPerSlot, into);
      forward.levels[BATTERY] = this.levels[BATTERY];
      forward.levels[HEAT_STORE] = this.levels[HEAT_STORE];
      this.stretch.walk(problem, b, walked, this.ending(lesson, b));
      this.orders.give(this.stretch, b, walked, t);
    }
  }

  /** `renewed` has a bit for each charge whose period will have begun afresh. */
  private setCaps(slot: Slot, lesson: Lesson, renewed: i32): void {
    for (let c = 0; c < this.operator.problem.limits.chargeCount; c++)
      slot.caps[c] = (renewed >> c) & 1 ? lesson.caps[c] : max(lesson.caps[c], this.operator.peak(c));
  }

  /** A step that the window shows only in part is taken to go on alike. An outage of the grid is taken to last. */
  private addStages(
    view: View,
    lesson: Lesson,
    t: i32,
    last: i32,
    offset: f64,
    stepsPerSlot: f64,
    seesEnd: bool,
  ): void {
    const problem = this.operator.problem;
    const slot = this.slot;
    const firstStep = floor(offset + 1e-9);
    let renewed = 0;
    for (let from = t + 1; ;) {
      const step = floor(offset + (from - t) * stepsPerSlot + 1e-9);
      if (from > last && (seesEnd || step > firstStep)) return;
      const end = t + (ceil((step + 1 - offset) / stepsPerSlot - 1e-6) as i32);
      const slots = (seesEnd ? min(end, last + 1) : end) - from;
      if (from > last) slot.read(problem, problem.measured, t);
      else slot.readMean(problem, view, from, min(end - 1, last));
      for (let c = 0; c < problem.limits.chargeCount && from <= last; c++)
        if (opensPeriod(problem.limits, c, from)) renewed |= 1 << c;
      slot.hours = slots * problem.slotHours;
      slot.gridUp = this.operator.slot.gridUp;
      this.setCaps(slot, lesson, renewed);
      this.stretch.add(problem, slot, slots, step > firstStep);
      if (end > last) return;
      from = end;
    }
  }

  private ending(lesson: Lesson, b: i32): Doubles {
    return this.usedLesson ? lesson.values[b] : this.endings[b];
  }

  private guessEnding(b: i32, seesEnd: bool): void {
    const backward = this.stretch.backwards[b];
    const stage = this.stretch.stage(b, this.stretch.count - 1);
    const ticks = stage.ticks;
    fillRow(this.endings[b], 0, backward.size, 0);
    stage.ticks = true;
    for (let i = 0; i < REPEATS && !seesEnd; i += 2) {
      backward.step(this.operator.problem, stage, this.endings[b], stage.values);
      backward.step(this.operator.problem, stage, stage.values, this.endings[b]);
    }
    stage.ticks = ticks;
  }

  /** Chooses the stores' flows again, now with the units' true ranges, and runs the slot. */
  private runStores(lesson: Lesson): f64 {
    const dispatcher = this.operator.dispatcher;
    const limits = dispatcher.limits;
    const hours = dispatcher.slot.hours;
    const b = this.layout.blockCount - 1;
    const forward = this.stretch.forwards[b];
    const next = this.stretch.after(b, 0, this.ending(lesson, b));
    let wear: f64 = 0;
    for (let s = BATTERY; s <= HEAT_STORE; s++) {
      this.levels[s] *= limits.store(s).kept;
      this.flows[s] = neededFlow(dispatcher, s);
      forward.trial[s] = this.levels[s];
    }
    for (let s = BATTERY; s <= HEAT_STORE; s++) {
      const store = limits.store(s);
      if (store.capacity === 0) continue;
      this.curve.trace(dispatcher, s, this.flows[1 - s], 0);
      if (forward.settle(this.curve, s, next, this.stretch.stage(b, 0).chosen) !== INFEASIBLE)
        this.flows[s] = flowFor(store, forward.trial[s] - this.levels[s], hours);
      this.levels[s] = clamp(this.levels[s] + changeFrom(store, this.flows[s], hours), 0, store.capacity);
      if (this.flows[s] > 0) wear += store.wearCost * this.flows[s] * hours;
    }
    return this.operator.run(this.flows[BATTERY], this.flows[HEAT_STORE]) - wear;
  }
}
