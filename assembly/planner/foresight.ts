// The planner with the whole trace in view, and a slot for a stage. It goes backwards once, keeping the values only
// between parts, and then forwards, working each horizon out again. So memory grows with the root of the slots.

import { FORESEEN } from "../general/meter.js";
import { Slot } from "../general/slot.js";
import { Layout } from "../records/layout.js";
import { BATTERY, HEAT_STORE, opensPeriod, slotsToOutage } from "../records/limits.js";
import { GeneralProblem } from "../records/problem.js";
import { type Doubles, doubles, type Ints, ints } from "../target/arrays.js";
import { floor, min, quotient, sqrt, toInt } from "../target/numbers.js";
import { copyRow } from "../target/rows.js";
import { CapSearch } from "./caps.js";
import { Horizon } from "./horizon.js";
import { BELOW_LENGTH, levelCount } from "./stage.js";
import { rankPlaces, stateOfKind } from "./states.js";

export function monthCount(problem: GeneralProblem): i32 {
  return problem.limits.charges.length > 0
    ? problem.limits.months[problem.slots - 1] - problem.limits.months[0] + 1
    : 1;
}

export class Foresight {
  /** What the first block can save, if the stores' levels were those of the grid. */
  saved: f64 = 0;
  /** How many units run in each slot, for each kind in turn; and each store's level after each slot. */
  readonly running: Ints;
  readonly levels: Doubles;
  readonly search: CapSearch;
  private readonly problem: GeneralProblem;
  private readonly length: i32;
  private readonly horizon: Horizon;
  private readonly slot: Slot;
  /** For each slot, what the blocks so far have running. */
  private readonly below: Doubles;

  constructor(problem: GeneralProblem, layout: Layout) {
    const length = toInt(floor(sqrt(problem.slots as f64))) + 1;
    let kinds = 0;
    for (let b = 0; b < layout.blocks.length; b++) kinds += layout.blocks[b].kinds.length;
    this.problem = problem;
    this.length = length;
    this.running = ints(kinds * problem.slots);
    this.levels = doubles(2 * problem.slots);
    this.search = new CapSearch(problem, layout.sketch, monthCount(problem), FORESEEN);
    this.horizon = new Horizon(problem, layout, length, FORESEEN);
    this.slot = new Slot(problem);
    this.below = doubles(layout.blocks.length > 1 ? BELOW_LENGTH * problem.slots : 0);
  }

  /** Each cap may take `trials` passes over its period. */
  plan(trials: i32): void {
    const charges = this.problem.limits.charges.length;
    for (let round = 0; round < (charges > 1 ? 3 : 2); round++)
      for (let c = 0; c < charges; c++) this.searchCaps(c, round, trials);
    for (let b = 0, firstKind = 0; b < this.horizon.backwards.length; b++) {
      this.planBlock(b, firstKind);
      firstKind += this.horizon.backwards[b].block.kinds.length;
    }
  }

  /** Round 0 only sets out. Round 2 is for periods in which charges overlap, and so depend on each other. */
  private searchCaps(c: i32, round: i32, trials: i32): void {
    const problem = this.problem;
    const charge = problem.limits.charges[c];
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
    const horizon = this.horizon;
    const size = horizon.backwards[b].size;
    const parts = quotient(problem.slots - 1, this.length) + 1;
    const between: Doubles[] = [];
    for (let i = 0; i <= parts; i++) between.push(doubles(size));
    for (let i = parts - 1; i >= 0; i--) {
      this.solve(b, i * this.length, between[i + 1]);
      copyRow(between[i], 0, horizon.stage(b, 0).values, 0, size, 0);
    }
    this.setOut(b);
    if (b === 0) this.saved = between[0][horizon.forwards[b].state * levelCount(horizon.backwards[b].block)];
    for (let i = 0; i < parts; i++) {
      if (i > 0) this.solve(b, i * this.length, between[i + 1]);
      horizon.walk(problem, b, 0, horizon.count, between[i + 1]);
      for (let k = 0; k < horizon.count; k++) this.record(b, k, i * this.length + k, firstKind);
    }
  }

  /** The timers begin free, since `solve` holds a unit to its initial state. */
  private setOut(b: i32): void {
    const limits = this.problem.limits;
    const block = this.horizon.backwards[b].block;
    const forward = this.horizon.forwards[b];
    const places = ints(this.problem.units.length);
    for (let k = 0; k < block.kinds.length; k++) {
      const kind = block.kinds[k];
      for (let i = 0; i < kind.count; i++)
        places[i] = limits.units[kind.members[0]].initialOn ? kind.up - 1 : kind.up + kind.down - 1;
      forward.state += rankPlaces(places, kind.count) * kind.stride;
    }
    for (let s = BATTERY; s <= HEAT_STORE; s++) forward.levels[s] = limits.stores[s].initialLevel;
  }

  private solve(b: i32, from: i32, ending: Doubles): void {
    const problem = this.problem;
    const block = this.horizon.backwards[b].block;
    const below = this.horizon.forwards[b].below;
    this.horizon.count = min(this.length, problem.slots - from);
    for (let i = 0, t = from; i < this.horizon.count; i++, t++) {
      const stage = this.horizon.stage(b, i);
      this.slot.read(problem, problem.measured, t);
      this.search.apply(problem, t, this.slot);
      stage.describe(problem, this.slot, 1, true);
      if (b > 0) {
        copyRow(below, 0, this.below, t * BELOW_LENGTH, BELOW_LENGTH, 0);
        stage.setBelow(below);
      }
      for (let k = 0; k < block.kinds.length; k++) {
        const kind = block.kinds[k];
        const limits = problem.limits.units[kind.members[0]];
        const held = kind.trip < 0 ? t < limits.initialHold : t < kind.trip;
        const rests = held ? !limits.initialOn : t === kind.trip || slotsToOutage(limits.outages, t) === 0;
        stage.least[k] = held && limits.initialOn ? kind.count : 0;
        stage.most[k] = rests ? 0 : kind.count;
      }
    }
    this.horizon.solve(problem, b, 0, ending);
  }

  private record(b: i32, i: i32, t: i32, firstKind: i32): void {
    const slots = this.problem.slots;
    const block = this.horizon.backwards[b].block;
    const stage = this.horizon.stage(b, i);
    for (let k = 0; k < block.kinds.length; k++)
      this.running[(firstKind + k) * slots + t] = block.kinds[k].running[stateOfKind(block.kinds[k], stage.chosen)];
    for (let s = BATTERY; s <= HEAT_STORE; s++) this.levels[s * slots + t] = stage.levels[s];
    if (b + 1 < this.horizon.backwards.length)
      copyRow(this.below, t * BELOW_LENGTH, this.horizon.stage(b + 1, i).below, 0, BELOW_LENGTH, 0);
  }
}
