// A stage is one slot, or several taken together, as one block of units sees it: what each set of them would save.

import { Dispatcher, INFEASIBLE } from "../general/dispatch.js";
import { Slot } from "../general/slot.js";
import { Block } from "../records/layout.js";
import { BATTERY, HEAT_STORE, usable } from "../records/limits.js";
import { costPerKwhAt, GeneralProblem } from "../records/problem.js";
import { type Doubles, doubles, type Ints, ints } from "../target/arrays.js";
import { max } from "../target/numbers.js";
import { Curve, neededFlow } from "./curve.js";

/** The running units of earlier blocks, as one maker. These index an array; cost and heat are at full output. */
const LOW = 0;
const HIGH = 1;
const COST = 2;
const HEAT = 3;
const NO_LOAD_HEAT = 4;
export const BELOW_LENGTH = 5;

/** Adds `count` units like unit `n`, which can make `high` together. */
export function addBelow(below: Doubles, problem: GeneralProblem, slot: Slot, n: i32, count: i32, high: f64): void {
  const unit = problem.units[n];
  const limits = problem.limits.units[n];
  below[LOW] += count * limits.minOutput;
  below[HIGH] += high;
  below[COST] += high * costPerKwhAt(problem, n, slot.fuelPrice);
  below[HEAT] += high * unit.heatRecovery;
  below[NO_LOAD_HEAT] += count * limits.noLoadHeat;
}

/** Adds unit `n` as if it could be had in any share, at its mean cost. */
export function addBelowFreely(below: Doubles, problem: GeneralProblem, slot: Slot, n: i32): void {
  addBelow(below, problem, slot, n, 0, problem.units[n].capacity);
  below[COST] += hourlyCost(problem, slot.fuelPrice, n);
  below[HEAT] += problem.limits.units[n].noLoadHeat;
}

export function hourlyCost(problem: GeneralProblem, fuelPrice: f64, n: i32): f64 {
  return problem.units[n].runningCost / problem.slotHours + problem.limits.units[n].noLoadFuel * fuelPrice;
}

/** The most that the running units of kind `k` in this set can make. */
export function highOf(problem: GeneralProblem, block: Block, set: i32, k: i32): f64 {
  const kind = block.kinds[k];
  const atEdge = block.atEdge[set * block.kinds.length + k];
  return (
    (block.running[set * block.kinds.length + k] - atEdge) * problem.units[kind.members[0]].capacity +
    atEdge * kind.edgeOutput
  );
}

/** How many values a block has for each state of its units. */
export function levelCount(block: Block): i32 {
  return block.levels[BATTERY] * block.levels[HEAT_STORE];
}

export class Stage {
  readonly slot: Slot;
  /** How many slots it stands for. */
  slots: i32 = 1;
  /** Whether timers move on as it begins. They count steps, which may hold several stages. */
  ticks: bool = true;
  /** The share of each store's level that outlasts it. */
  readonly kept: Doubles = doubles(2);
  /** How many units of each kind must run, and may. */
  readonly least: Ints;
  readonly most: Ints;
  /** For each set, with idle stores. With a store there is a curve for each set and store instead. */
  readonly gains: Doubles;
  readonly curves: Curve[] = [];
  /** What can still be saved from its start, in each state. */
  values: Doubles;
  /** The state that a walk took in it, whether any could be taken, and the levels that it ended at. */
  chosen: i32 = 0;
  feasible: bool = false;
  readonly levels: Doubles = doubles(2);
  readonly below: Doubles = doubles(BELOW_LENGTH);
  private readonly block: Block;
  private stale: bool = true;

  constructor(problem: GeneralProblem, block: Block) {
    this.block = block;
    this.slot = new Slot(problem);
    this.least = ints(block.kinds.length);
    this.most = ints(block.kinds.length);
    this.gains = doubles(block.sets);
    this.values = doubles(block.states * levelCount(block));
    // A store that is not there borrows the other's curve, which keeps a simulation's stages in the cache.
    for (let set = 0; levelCount(block) > 1 && set < block.sets; set++) {
      const first = new Curve(block.levels[block.levels[BATTERY] > 1 ? BATTERY : HEAT_STORE]);
      this.curves.push(first);
      this.curves.push(
        levelCount(block) > max(block.levels[BATTERY], block.levels[HEAT_STORE])
          ? new Curve(block.levels[HEAT_STORE])
          : first,
      );
    }
  }

  /** `slot` stands for `slots` slots of this problem. */
  describe(problem: GeneralProblem, slot: Slot, slots: i32, ticks: bool): void {
    this.ticks = ticks;
    this.slots = slots;
    if (!this.slot.adopt(slot)) return;
    this.stale = true;
    for (let s = BATTERY; s <= HEAT_STORE; s++) {
      this.kept[s] = 1;
      for (let i = 0; i < slots; i++) this.kept[s] *= problem.limits.stores[s].kept;
    }
  }

  setBelow(below: Doubles): void {
    for (let i = 0; i < BELOW_LENGTH; i++) {
      if (this.below[i] !== below[i]) this.stale = true;
      this.below[i] = below[i];
    }
  }

  allows(set: i32): bool {
    for (let k = 0, kinds = this.block.kinds.length; k < kinds; k++) {
      const running = this.block.running[set * kinds + k];
      if (running < this.least[k] || running > this.most[k]) return false;
    }
    return true;
  }

  /** Brings the gains up to date. The dispatcher has a maker for each kind, and may have one for those below. */
  cost(problem: GeneralProblem, dispatcher: Dispatcher): void {
    if (!this.stale) return;
    this.stale = false;
    const block = this.block;
    const slot = this.slot;
    this.openMakers(problem, dispatcher);
    for (let set = 0; set < block.sets; set++) {
      let hourly: f64 = 0;
      dispatcher.noLoadHeat = this.below[NO_LOAD_HEAT];
      for (let k = 0; k < block.kinds.length; k++) {
        const n = block.kinds[k].members[0];
        const running = block.running[set * block.kinds.length + k];
        dispatcher.low[k] = running * problem.limits.units[n].minOutput;
        dispatcher.high[k] = highOf(problem, block, set, k);
        dispatcher.noLoadHeat += running * problem.limits.units[n].noLoadHeat;
        hourly += running * hourlyCost(problem, slot.fuelPrice, n);
      }
      if (levelCount(block) > 1) this.traceCurves(dispatcher, set, -hourly * slot.hours);
      else {
        const saved = dispatcher.dispatch(0, 0);
        this.gains[set] = saved === INFEASIBLE ? INFEASIBLE : (saved - hourly) * slot.hours;
      }
    }
  }

  private openMakers(problem: GeneralProblem, dispatcher: Dispatcher): void {
    const kinds = this.block.kinds.length;
    dispatcher.open(problem.limits, this.slot);
    for (let k = 0; k < kinds; k++) {
      const n = this.block.kinds[k].members[0];
      dispatcher.costs[k] = costPerKwhAt(problem, n, this.slot.fuelPrice);
      dispatcher.recovery[k] = problem.units[n].heatRecovery;
    }
    if (dispatcher.makers === kinds) return;
    const below = this.below;
    dispatcher.low[kinds] = below[LOW];
    dispatcher.high[kinds] = below[HIGH];
    dispatcher.costs[kinds] = below[HIGH] > 0 ? below[COST] / below[HIGH] : 0;
    dispatcher.recovery[kinds] = below[HIGH] > 0 ? below[HEAT] / below[HIGH] : 0;
  }

  /** Two stores are taken to add their gains, so the second curve holds only what that store adds. */
  private traceCurves(dispatcher: Dispatcher, set: i32, offset: f64): void {
    for (let s = BATTERY; s <= HEAT_STORE; s++) {
      const levels = this.block.levels[s];
      if (levels === 1) continue;
      const isAlone = levels === levelCount(this.block);
      const other: f64 = isAlone ? 0 : neededFlow(dispatcher, 1 - s);
      if (s === HEAT_STORE && !isAlone) {
        const saved = dispatcher.dispatch(other, neededFlow(dispatcher, s));
        offset = saved === INFEASIBLE ? INFEASIBLE : -saved * this.slot.hours;
      }
      const curve = this.curves[2 * set + s];
      curve.trace(dispatcher, s, other, offset);
      curve.placeOnGrid(levels - 1, (levels - 1) / usable(dispatcher.limits.stores[s]));
    }
  }
}
