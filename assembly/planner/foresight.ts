// The planner with the whole trace in view, and a slot for a stage. It goes backwards once, keeping the values only
// between stretches, and then forwards, working each stretch out again. So memory grows with the root of the slots.
import { BATTERY, HEAT_STORE, opensPeriod, slotsToOutage } from "../general/limits";
import { FORESEEN } from "../general/meter";
import { Slot } from "../general/slot";
import { Doubles, Ints, quotient } from "../memory";
import { Problem } from "../problem";
import { CapSearch } from "./caps";
import { Layout } from "./layout";
import { copyRow } from "./rows";
import { BELOW_LENGTH, levelCount } from "./stage";
import { rankPlaces, stateOfKind } from "./states";
import { Stretch } from "./stretch";

export function monthCount(problem: Problem): i32 {
  return problem.limits.chargeCount > 0 ? problem.limits.months[problem.slots - 1] - problem.limits.months[0] + 1 : 1;
}

export class Foresight {
  /** What the first block can save, if the stores' levels were those of the grid. */
  saved: f64 = 0;
  /** How many units run in each slot, for each kind in turn; and each store's level after each slot. */
  readonly running: Ints;
  readonly levels: Doubles;
  readonly search: CapSearch;
  private readonly problem: Problem;
  private readonly length: i32;
  private readonly stretch: Stretch;
  private readonly slot: Slot;
  /** For each slot, what the blocks so far have running. */
  private readonly below: Doubles;

  constructor(problem: Problem, layout: Layout) {
    const length = (floor(sqrt(problem.slots as f64)) as i32) + 1;
    let kinds = 0;
    for (let b = 0; b < layout.blockCount; b++) kinds += layout.block(b).kindCount;
    this.problem = problem;
    this.length = length;
    this.running = Ints.create(kinds * problem.slots);
    this.levels = Doubles.create(2 * problem.slots);
    this.search = new CapSearch(problem, layout.sketch, monthCount(problem), FORESEEN);
    this.stretch = new Stretch(problem, layout, length, FORESEEN);
    this.slot = new Slot(problem);
    this.below = Doubles.create(layout.blockCount > 1 ? BELOW_LENGTH * problem.slots : 0);
  }

  /** Each cap may take `trials` passes over its period. */
  plan(trials: i32): void {
    const charges = this.problem.limits.chargeCount;
    for (let round = 0; round < (charges > 1 ? 3 : 2); round++)
      for (let c = 0; c < charges; c++) this.searchCaps(c, round, trials);
    for (let b = 0, firstKind = 0; b < this.stretch.backwards.length; b++) {
      this.planBlock(b, firstKind);
      firstKind += this.stretch.backwards[b].block.kindCount;
    }
  }

  /** Round 0 only sets out. Round 2 is for periods in which charges overlap, and so depend on each other. */
  private searchCaps(c: i32, round: i32, trials: i32): void {
    const problem = this.problem;
    const charge = problem.limits.charge(c);
    for (let from = 0, to = 1, overlaps = false; to <= problem.slots; to++) {
      const charged = problem.limits.charged[to - 1];
      if ((charged >> c) & 1 && charged !== 1 << c) overlaps = true;
      if (to < problem.slots && !opensPeriod(problem.limits, c, to)) continue;
      if (round < 2 || overlaps)
        this.search.search(
          problem,
          c,
          from,
          to,
          from === 0 ? charge.peakSoFar : 0,
          charge.price,
          round === 0 ? 0 : trials,
        );
      from = to;
      overlaps = false;
    }
  }

  private planBlock(b: i32, firstKind: i32): void {
    const problem = this.problem;
    const stretch = this.stretch;
    const size = stretch.backwards[b].size;
    const stretches = quotient(problem.slots - 1, this.length) + 1;
    const between: Doubles[] = [];
    for (let i = 0; i <= stretches; i++) between.push(Doubles.create(size));
    for (let i = stretches - 1; i >= 0; i--) {
      this.solve(b, i * this.length, between[i + 1]);
      copyRow(between[i], 0, stretch.stage(b, 0).values, 0, size, 0);
    }
    this.setOut(b);
    if (b === 0) this.saved = between[0][stretch.forwards[b].state * levelCount(stretch.backwards[b].block)];
    for (let i = 0; i < stretches; i++) {
      if (i > 0) this.solve(b, i * this.length, between[i + 1]);
      stretch.walk(problem, b, 0, stretch.count, between[i + 1]);
      for (let k = 0; k < stretch.count; k++) this.record(b, k, i * this.length + k, firstKind);
    }
  }

  /** The timers begin free, since `solve` holds a unit to its initial state. */
  private setOut(b: i32): void {
    const limits = this.problem.limits;
    const block = this.stretch.backwards[b].block;
    const forward = this.stretch.forwards[b];
    const places = Ints.create(this.problem.unitCount);
    for (let k = 0; k < block.kindCount; k++) {
      const kind = block.kind(k);
      for (let i = 0; i < kind.count; i++)
        places[i] = limits.unit(kind.members[0]).initialOn ? kind.up - 1 : kind.up + kind.down - 1;
      forward.state += rankPlaces(places, kind.count) * kind.stride;
    }
    for (let s = BATTERY; s <= HEAT_STORE; s++) forward.levels[s] = limits.store(s).initialLevel;
  }

  private solve(b: i32, from: i32, ending: Doubles): void {
    const problem = this.problem;
    const block = this.stretch.backwards[b].block;
    const below = this.stretch.forwards[b].below;
    this.stretch.count = min(this.length, problem.slots - from);
    for (let i = 0, t = from; i < this.stretch.count; i++, t++) {
      const stage = this.stretch.stage(b, i);
      this.slot.read(problem, problem.measured, t);
      this.search.apply(problem, t, this.slot);
      stage.describe(problem, this.slot, 1, true);
      if (b > 0) {
        copyRow(below, 0, this.below, t * BELOW_LENGTH, BELOW_LENGTH, 0);
        stage.setBelow(below);
      }
      for (let k = 0; k < block.kindCount; k++) {
        const kind = block.kind(k);
        const limits = problem.limits.unit(kind.members[0]);
        const held = kind.trip < 0 ? t < limits.initialHold : t < kind.trip;
        const rests = held ? !limits.initialOn : t === kind.trip || slotsToOutage(limits.outages, t) === 0;
        stage.least[k] = held && limits.initialOn ? kind.count : 0;
        stage.most[k] = rests ? 0 : kind.count;
      }
    }
    this.stretch.solve(problem, b, 0, ending);
  }

  private record(b: i32, i: i32, t: i32, firstKind: i32): void {
    const slots = this.problem.slots;
    const block = this.stretch.backwards[b].block;
    const stage = this.stretch.stage(b, i);
    for (let k = 0; k < block.kindCount; k++)
      this.running[(firstKind + k) * slots + t] = block.kind(k).running[stateOfKind(block.kind(k), stage.chosen)];
    for (let s = BATTERY; s <= HEAT_STORE; s++) this.levels[s * slots + t] = stage.levels[s];
    if (b + 1 < this.stretch.backwards.length)
      copyRow(this.below, t * BELOW_LENGTH, this.stretch.stage(b + 1, i).below, 0, BELOW_LENGTH, 0);
  }
}
