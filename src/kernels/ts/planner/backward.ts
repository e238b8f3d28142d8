import type { Block, Kind, Moves } from "../../../model/records/layout.js";
import { BATTERY, type GeneralProblem, HEAT_STORE } from "../../../model/records/problem.js";
import { Dispatcher, INFEASIBLE } from "../general/dispatch.js";
import type { Curve } from "./curve.js";
import { copyRow, fillRow, raiseRow, raiseRowBetween } from "./rows.js";
// The backward step: from what can still be saved after a stage, in each joint state, to the same before it.
//
// Values are laid out by the units' state, then the battery's level, then the heat store's. Each store and each kind
// of unit is stepped on its own, so the work grows with the sum of their choices and not with the product.
import { levelCount, type Stage } from "./stage.js";

export class Backward {
  readonly block: Block;
  /** How many values a stage has. */
  readonly size: number;
  readonly #dispatcher: Dispatcher;
  readonly #spare: Float64Array;
  readonly #between: Float64Array;

  constructor(problem: GeneralProblem, block: Block, hasBelow: boolean, mode: number) {
    const size = block.states * levelCount(block);
    this.block = block;
    this.size = size;
    this.#dispatcher = new Dispatcher(problem, block.kinds.length + (hasBelow ? 1 : 0), mode);
    this.#spare = new Float64Array(size);
    this.#between = new Float64Array(size);
  }

  cost(problem: GeneralProblem, stage: Stage): void {
    stage.cost(problem, this.#dispatcher);
  }

  /** Fills `values`, which must not be `next`. */
  step(problem: GeneralProblem, stage: Stage, next: Float64Array, values: Float64Array): void {
    const block = this.block;
    // The kinds take turns between two arrays, and the last must end in `values`.
    let from = block.kinds.length & 1 ? this.#spare : values;
    let to = block.kinds.length & 1 ? values : this.#spare;
    this.cost(problem, stage);
    if (levelCount(block) > 1) this.#addStoreGains(problem, stage, next, from);
    else this.#addGains(stage, next, from);
    for (let k = 0; k < block.kinds.length; k++) {
      const kind = block.kinds[k];
      this.#turn(kind, stage.ticks ? kind.moves : kind.movesWithin, from, to);
      const done = to;
      to = from;
      from = done;
    }
  }

  #addGains(stage: Stage, next: Float64Array, values: Float64Array): void {
    const block = this.block;
    const gains = this.#between;
    for (let set = 0; set < block.sets; set++) gains[set] = stage.allows(set) ? stage.gains[set] : INFEASIBLE;
    for (let state = 0; state < block.states; state++) values[state] = next[state] + gains[block.setOf[state]];
  }

  #addStoreGains(problem: GeneralProblem, stage: Stage, next: Float64Array, values: Float64Array): void {
    const block = this.block;
    const count = levelCount(block);
    const heatLevels = block.levels[HEAT_STORE];
    const both = heatLevels > 1 && heatLevels < count;
    for (let state = 0, at = 0; state < block.states; state++, at += count) {
      const set = block.setOf[state];
      if (!stage.allows(set)) {
        fillRow(values, at, count, INFEASIBLE);
        continue;
      }
      const warmed = both ? this.#between : values;
      for (let row = at; heatLevels > 1 && row < at + count; row += heatLevels)
        this.#stepStore(problem, stage, set, HEAT_STORE, next, warmed, row);
      if (heatLevels < count) this.#stepStore(problem, stage, set, BATTERY, both ? warmed : next, values, at);
    }
  }

  /** From each level, tries the changes at which the curve bends, and those that fill or empty the store. */
  #stepStore(
    problem: GeneralProblem,
    stage: Stage,
    set: number,
    s: number,
    next: Float64Array,
    values: Float64Array,
    at: number,
  ): void {
    const curve = stage.curves[2 * set + s];
    const top = this.block.levels[s] - 1;
    const stride = s === BATTERY ? this.block.levels[HEAT_STORE] : 1;
    const stepsPerKwh = top / problem.limits.stores[s].capacity;
    stepToEnds(curve, top, stride, next, values, at);
    for (let k = 0; k < curve.count; k++) {
      const steps = curve.changes[k] * stepsPerKwh;
      if (Math.abs(steps) >= top) continue;
      const whole = Math.floor(steps);
      const first = whole < 0 ? -whole : 0;
      const count = ((steps > 0 ? top - Math.ceil(steps) : top) - first + 1) * stride;
      const row = at + first * stride;
      if (steps === whole) raiseRow(values, row, next, row + whole * stride, count, curve.gains[k]);
      else raiseRowBetween(values, row, next, row + whole * stride, stride, count, steps - whole, curve.gains[k]);
    }
    if (stage.kept[s] < 1) applyLoss(stage.kept[s], top, stride, values, at);
  }

  /** Lets one kind make its best move, in every joint state. */
  #turn(kind: Kind, moves: Moves, from: Float64Array, to: Float64Array): void {
    const run = kind.stride * levelCount(this.block);
    const span = run * kind.states;
    for (let state = 0; state < kind.states; state++) {
      for (let m = moves.first[state], isFirst = true; m < moves.first[state + 1]; m++, isFirst = false) {
        const shift = (moves.targets[m] - state) * run;
        const gain = -moves.costs[m];
        for (let at = state * run; at < this.size; at += span) {
          if (isFirst) copyRow(to, at, from, at + shift, run, gain);
          else raiseRow(to, at, from, at + shift, run, gain);
        }
      }
    }
  }
}

function stepToEnds(
  curve: Curve,
  top: number,
  stride: number,
  next: Float64Array,
  values: Float64Array,
  at: number,
): void {
  const gains = curve.stepGains;
  if (stride === 1) {
    copyRow(values, at, gains, top, top + 1, next[at]);
    raiseRow(values, at, gains, 0, top + 1, next[at + top]);
    return;
  }
  for (let level = 0; level <= top; level++) {
    copyRow(values, at + level * stride, next, at, stride, gains[top + level]);
    raiseRow(values, at + level * stride, next, at + top * stride, stride, gains[level]);
  }
}

/** Each level gets the value of what is left of it after the stage's standing loss. */
function applyLoss(kept: number, top: number, stride: number, values: Float64Array, at: number): void {
  for (let level = top, lower = top - 1; level > 0; level--) {
    const left = level * kept;
    while (lower > left) lower--;
    const share = left - lower;
    for (let i = at, low = at + lower * stride; i < at + stride; i++, low++)
      values[i + level * stride] = values[low] * (1 - share) + values[low + stride] * share;
  }
}
