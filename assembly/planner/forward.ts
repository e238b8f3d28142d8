// The forward step: from a true state, with levels off the grid, to the best one in the next stage.

import { INFEASIBLE } from "../general/dispatch.js";
import { Block } from "../records/layout.js";
import { BATTERY, HEAT_STORE, usable } from "../records/limits.js";
import { GeneralProblem } from "../records/problem.js";
import { type Doubles, doubles } from "../target/arrays.js";
import { abs, ceil, clamp, floor, max, min, toInt } from "../target/numbers.js";
import { Curve } from "./curve.js";
import { addBelow, BELOW_LENGTH, highOf, levelCount, Stage } from "./stage.js";
import { stateOfKind } from "./states.js";

export class Forward {
  /** Where the walk is: the units' joint state, and each store's level in kWh. */
  state: i32 = 0;
  readonly levels: Doubles = doubles(2);
  /** What the block and those before it leave to the next. */
  readonly below: Doubles = doubles(BELOW_LENGTH);
  /** The levels being tried. */
  readonly trial: Doubles = doubles(2);
  /** What a kWh in the battery is worth beyond its value, as a guard against a peak that nobody expects. */
  premium: f64 = 0;
  private readonly block: Block;
  /** A grid of levels runs from the reserve to the capacity. */
  private readonly reserves: Doubles = doubles(2);
  private readonly capacities: Doubles = doubles(2);
  private readonly stepsPerKwh: Doubles = doubles(2);
  private best: f64 = 0;

  constructor(problem: GeneralProblem, block: Block) {
    this.block = block;
    for (let s = BATTERY; s <= HEAT_STORE; s++) {
      this.capacities[s] = problem.limits.stores[s].capacity;
      if (block.levels[s] > 1) this.stepsPerKwh[s] = (block.levels[s] - 1) / usable(problem.limits.stores[s]);
      this.reserves[s] = problem.limits.stores[s].reserve;
    }
  }

  /** Walks through a stage that has been costed, if it can, and notes the choice in it. Returns whether it could. */
  step(stage: Stage, next: Doubles): bool {
    this.best = -Infinity;
    this.tryMoves(stage, next, 0, 0, 0);
    return this.best > INFEASIBLE / 2;
  }

  /** Takes the state that was chosen. */
  enter(stage: Stage): void {
    this.state = stage.chosen;
    this.levels[BATTERY] = stage.levels[BATTERY];
    this.levels[HEAT_STORE] = stage.levels[HEAT_STORE];
  }

  /** Fills `below` from the stage's own and the units chosen in it. */
  pileUp(problem: GeneralProblem, stage: Stage): void {
    const block = this.block;
    const set = block.setOf[stage.chosen];
    for (let i = 0; i < BELOW_LENGTH; i++) this.below[i] = stage.below[i];
    for (let k = 0; k < block.kinds.length; k++)
      addBelow(
        this.below,
        problem,
        stage.slot,
        block.kinds[k].members[0],
        block.running[set * block.kinds.length + k],
        highOf(problem, block, set, k),
      );
  }

  /** Moves the trial level of store `s` to where gain and value together are best, and returns their sum. */
  settle(curve: Curve, s: i32, next: Doubles, state: i32): f64 {
    if (curve.count === 0) return INFEASIBLE;
    const level = this.trial[s];
    const above = level - this.reserves[s];
    const least = max(curve.changes[0], min(0, -above));
    const most = min(curve.changes[curve.count - 1], this.capacities[s] - level);
    if (least > most + 1e-9 * this.capacities[s]) return INFEASIBLE;
    const perKwh = this.stepsPerKwh[s];
    let change = clamp(0, least, most);
    let best = this.tryChange(curve, s, level, change, next, state);
    const firstStep = toInt(ceil((above + least) * perKwh));
    const steps = toInt(floor((above + most) * perKwh)) - firstStep + 1;
    for (let k = -curve.count; k < steps; k++) {
      const other = clamp(k < 0 ? curve.changes[-1 - k] : (firstStep + k) / perKwh - above, least, most);
      const value = this.tryChange(curve, s, level, other, next, state);
      // A store rests unless it gains more than rounding.
      if (value <= best + 1e-12 * abs(best)) continue;
      best = value;
      change = other;
    }
    this.trial[s] = clamp(level + change, 0, this.capacities[s]);
    return best;
  }

  /** Between the grid's values, at the trial levels. */
  valueAt(values: Doubles, state: i32): f64 {
    const heatLevels = this.block.levels[HEAT_STORE];
    const at = state * levelCount(this.block);
    const top = this.block.levels[BATTERY] - 1;
    if (top === 0) return this.alongHeat(values, at);
    const steps = (this.trial[BATTERY] - this.reserves[BATTERY]) * this.stepsPerKwh[BATTERY];
    const lower = clamp(floor(steps), 0, top - 1);
    const row = at + toInt(lower) * heatLevels;
    return (
      this.alongHeat(values, row) * (1 - (steps - lower)) + this.alongHeat(values, row + heatLevels) * (steps - lower)
    );
  }

  private alongHeat(values: Doubles, row: i32): f64 {
    const top = this.block.levels[HEAT_STORE] - 1;
    if (top === 0) return values[row];
    const steps = (this.trial[HEAT_STORE] - this.reserves[HEAT_STORE]) * this.stepsPerKwh[HEAT_STORE];
    const lower = clamp(floor(steps), 0, top - 1);
    const at = row + toInt(lower);
    return values[at] * (1 - (steps - lower)) + values[at + 1] * (steps - lower);
  }

  private tryChange(curve: Curve, s: i32, level: f64, change: f64, next: Doubles, state: i32): f64 {
    this.trial[s] = level + change;
    return curve.gainAt(change) + this.valueAt(next, state) + (s === BATTERY ? this.premium * change : 0);
  }

  /** Tries every move of kind `k` and of those after it. */
  private tryMoves(stage: Stage, next: Doubles, k: i32, target: i32, cost: f64): void {
    if (k === this.block.kinds.length) return this.tryState(stage, next, target, cost);
    const kind = this.block.kinds[k];
    const moves = stage.ticks ? kind.moves : kind.movesWithin;
    const state = stateOfKind(kind, this.state);
    for (let m = moves.first[state]; m < moves.first[state + 1]; m++) {
      const running = kind.running[moves.targets[m]];
      if (running >= stage.least[k] && running <= stage.most[k])
        this.tryMoves(stage, next, k + 1, target + moves.targets[m] * kind.stride, cost + moves.costs[m]);
    }
  }

  private tryState(stage: Stage, next: Doubles, state: i32, cost: f64): void {
    const block = this.block;
    const set = block.setOf[state];
    let value = -cost;
    for (let s = BATTERY; s <= HEAT_STORE; s++) this.trial[s] = this.levels[s] * stage.kept[s];
    if (levelCount(block) === 1) value += stage.gains[set] + next[state];
    if (block.levels[BATTERY] > 1) value += this.settle(stage.curves[2 * set], BATTERY, next, state);
    if (block.levels[HEAT_STORE] > 1) {
      if (block.levels[BATTERY] > 1) value -= this.valueAt(next, state);
      value += this.settle(stage.curves[2 * set + 1], HEAT_STORE, next, state);
    }
    if (value <= this.best) return;
    this.best = value;
    stage.chosen = state;
    stage.levels[BATTERY] = this.trial[BATTERY];
    stage.levels[HEAT_STORE] = this.trial[HEAT_STORE];
  }
}
