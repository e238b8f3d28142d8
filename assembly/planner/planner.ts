// `adaptive` on a general plant. In each slot it plans backwards through the window, from what earlier days say about
// the time after it, and carries out the first stage.

import { INFEASIBLE } from "../general/dispatch.js";
import { PLANNED } from "../general/meter.js";
import { Operator } from "../general/operator.js";
import { Layout, MOST_STAGES } from "../records/layout.js";
import { BATTERY, HEAT_STORE } from "../records/limits.js";
import { GeneralProblem, History, View } from "../records/problem.js";
import { type Doubles, doubles } from "../target/arrays.js";
import { clamp, min } from "../target/numbers.js";
import { fillRow } from "../target/rows.js";
import { Commitment } from "./commitment.js";
import { changeFrom, Curve, flowFor, neededFlow, roomInStore } from "./curve.js";
import { Learner } from "./end-values.js";
import { Horizon } from "./horizon.js";
import { Outlook } from "./outlook.js";
import { hasShortCut, ShortCut } from "./short-cut.js";

/** With no earlier day to go by, the last stage is taken to come again this often. An even number. */
const REPEATS = 6;

export class Planner {
  readonly operator: Operator;
  /** For each store: its level in kWh, and the flow out of it in the last slot. */
  levels: Doubles = doubles(2);
  readonly flows: Doubles = doubles(2);
  readonly horizon: Horizon;
  /** Whether every stage gets its choice, even where this slot does not need that. */
  showsPlan: bool = false;
  /** Whether the last slot's plan ended in what earlier days say, and whether it took the short cut, without one. */
  usesPast: bool = false;
  cutShort: bool = false;
  private readonly layout: Layout;
  private readonly learner: Learner;
  private readonly commitment: Commitment;
  private readonly outlook: Outlook;
  private readonly curve: Curve = new Curve(1);
  private readonly endings: Doubles[] = [];
  private hasRamps: bool = false;
  private readonly mayCutShort: bool;
  private readonly shortCut: ShortCut;
  private hasHurdles: bool = false;

  /** There will be at most `steps` steps of history, and `runs` runs that go through them together. */
  constructor(problem: GeneralProblem, layout: Layout, window: i32, stepsPerDay: i32, steps: i32, runs: i32) {
    const operator = new Operator(problem, PLANNED);
    const learner = new Learner(problem, layout, stepsPerDay, steps);
    this.operator = operator;
    this.layout = layout;
    this.learner = learner;
    this.commitment = new Commitment(operator);
    this.mayCutShort = hasShortCut(problem);
    this.shortCut = new ShortCut(layout.blocks[0]);
    this.outlook = new Outlook(operator, learner, window);
    this.horizon = new Horizon(problem, layout, min(window + 2, MOST_STAGES), PLANNED, runs);
    for (let b = 0; b < layout.blocks.length; b++) this.endings.push(doubles(this.horizon.backwards[b].size));
    for (let n = 0; n < problem.units.length; n++)
      if (problem.limits.units[n].ramp < problem.units[n].capacity) this.hasRamps = true;
    this.beginAt(problem);
  }

  /** Takes the initial state of this problem, which is of the same plant, and keeps what was learned. */
  beginAt(problem: GeneralProblem): void {
    this.operator.problem = problem;
    this.operator.reset();
    for (let s = BATTERY; s <= HEAT_STORE; s++) this.levels[s] = problem.limits.stores[s].initialLevel;
  }

  /** Turns to slot `t`. `dataEnds` says that nothing follows the problem's last slot. */
  open(history: History, t: i32, dataEnds: bool): void {
    this.outlook.open(history, t, dataEnds);
    this.shortCut.clearHurdles();
    this.hasHurdles = false;
    this.usesPast = this.learner.endValues.learned && !this.outlook.seesEnd;
  }

  /** Runs the open slot on this forecast, and returns what it saves. */
  step(view: View): f64 {
    const operator = this.operator;
    const problem = operator.problem;
    const outlook = this.outlook;
    const isShort = outlook.stepsPerSlot < 1;
    // Otherwise the first stage is the slot as the operator will find it.
    const isSimplified = this.hasRamps || isShort || this.layout.blocks.length > 1;
    outlook.addPresent(this.horizon);
    this.commitment.forgetDips();
    this.cutShort = !isSimplified && this.mayCutShort && this.applies(view);
    if (this.cutShort && !this.showsPlan) this.commitment.give(this.horizon, 0, 1, outlook.t);
    else {
      outlook.addForecast(this.horizon, view);
      do this.plan(this.showsPlan || isSimplified ? this.horizon.count : 1);
      while (isShort && this.commitment.foreseeDips(view, outlook.t, outlook.last));
    }
    operator.commit(
      roomInStore(problem, BATTERY, this.levels[BATTERY]),
      roomInStore(problem, HEAT_STORE, this.levels[HEAT_STORE]),
    );
    if (this.hasRamps) this.commitment.leaveHeadroom(view, outlook.t, outlook.last);
    return this.runStores(
      this.cutShort || (!isSimplified && this.horizon.stage(0, 0).feasible && this.commitment.wereObeyed()),
    );
  }

  private applies(view: View): bool {
    const problem = this.operator.problem;
    const outlook = this.outlook;
    const stage = this.horizon.stage(0, 0);
    // The runs of a simulation see the same prices.
    if (!this.hasHurdles && this.usesPast && !problem.limits.sheds && problem.limits.charges.length === 0)
      this.shortCut.setHurdles(problem, view, outlook.t + 1, outlook.last, this.ending(0));
    this.hasHurdles = true;
    this.setOut(0);
    this.horizon.backwards[0].cost(problem, stage);
    return this.shortCut.applies(problem, stage, this.horizon.forwards[0]);
  }

  private setOut(b: i32): void {
    const forward = this.horizon.forwards[b];
    this.commitment.restrict(this.horizon, b, this.outlook.t);
    forward.state = this.commitment.stateOf(this.layout.blocks[b], this.outlook.stepsPerSlot, this.outlook.into());
    forward.levels[BATTERY] = this.levels[BATTERY];
    forward.levels[HEAT_STORE] = this.levels[HEAT_STORE];
  }

  /** Chooses the first `walked` stages, and gives the operator its wishes. */
  private plan(walked: i32): void {
    const problem = this.operator.problem;
    for (let b = 0; b < this.layout.blocks.length; b++) {
      this.setOut(b);
      if (!this.usesPast) this.guessEnding(b);
      this.horizon.solve(problem, b, 1, this.ending(b));
      if (this.cutShort) this.horizon.forwards[b].enter(this.horizon.stage(b, 0));
      this.horizon.walk(problem, b, this.cutShort ? 1 : 0, walked, this.ending(b));
      this.commitment.give(this.horizon, b, walked, this.outlook.t);
    }
  }

  private ending(b: i32): Doubles {
    return this.usesPast ? this.learner.endValues.values[b] : this.endings[b];
  }

  private guessEnding(b: i32): void {
    const backward = this.horizon.backwards[b];
    const stage = this.horizon.stage(b, this.horizon.count - 1);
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
    const b = this.layout.blocks.length - 1;
    const forward = this.horizon.forwards[b];
    const next = this.horizon.after(b, 0, this.ending(b));
    const stage = this.horizon.stage(b, 0);
    const hasBoth = limits.stores[BATTERY].capacity > 0 && limits.stores[HEAT_STORE].capacity > 0;
    let wear: f64 = 0;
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
