// The backward step: from what can still be saved after a stage, in each joint state, to the same before it.
//
// Values are laid out by the units' state, then the battery's level, then the heat store's. Each store and each kind
// of unit is stepped on its own, so the work grows with the sum of their choices and not with the product.
import { Dispatcher, INFEASIBLE } from "../general/dispatch";
import { BATTERY, HEAT_STORE } from "../general/limits";
import { Doubles } from "../memory";
import { Problem } from "../problem";
import { Curve } from "./curve";
import { Block, Kind, Moves } from "./layout";
import { copyRow, fillRow, raiseRow, raiseRowBetween } from "./rows";
import { levelCount, Stage } from "./stage";

export class Backward {
  readonly block: Block;
  /** How many values a stage has. */
  readonly size: i32;
  private readonly dispatcher: Dispatcher;
  private readonly spare: Doubles;
  private readonly between: Doubles;

  constructor(problem: Problem, block: Block, hasBelow: bool, mode: i32) {
    const size = block.states * levelCount(block);
    this.block = block;
    this.size = size;
    this.dispatcher = new Dispatcher(problem, block.kindCount + (hasBelow ? 1 : 0), mode);
    this.spare = Doubles.create(size);
    this.between = Doubles.create(size);
  }

  cost(problem: Problem, stage: Stage): void {
    stage.cost(problem, this.dispatcher);
  }

  /** Fills `values`, which must not be `next`. */
  step(problem: Problem, stage: Stage, next: Doubles, values: Doubles): void {
    const block = this.block;
    // The kinds take turns between two arrays, and the last must end in `values`.
    let from = block.kindCount & 1 ? this.spare : values;
    let to = block.kindCount & 1 ? values : this.spare;
    this.cost(problem, stage);
    if (levelCount(block) > 1) this.addStoreGains(problem, stage, next, from);
    else this.addGains(stage, next, from);
    for (let k = 0; k < block.kindCount; k++) {
      const kind = block.kind(k);
      this.turn(kind, stage.ticks ? kind.moves : kind.movesWithin, from, to);
      const done = to;
      to = from;
      from = done;
    }
  }

  private addGains(stage: Stage, next: Doubles, values: Doubles): void {
    const block = this.block;
    const gains = this.between;
    for (let set = 0; set < block.sets; set++) gains[set] = stage.allows(set) ? stage.gains[set] : INFEASIBLE;
    for (let state = 0; state < block.states; state++) values[state] = next[state] + gains[block.setOf[state]];
  }

  private addStoreGains(problem: Problem, stage: Stage, next: Doubles, values: Doubles): void {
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
      const warmed = both ? this.between : values;
      for (let row = at; heatLevels > 1 && row < at + count; row += heatLevels)
        this.stepStore(problem, stage, set, HEAT_STORE, next, warmed, row);
      if (heatLevels < count) this.stepStore(problem, stage, set, BATTERY, both ? warmed : next, values, at);
    }
  }

  /** From each level, tries the changes at which the curve bends, and those that fill or empty the store. */
  private stepStore(problem: Problem, stage: Stage, set: i32, s: i32, next: Doubles, values: Doubles, at: i32): void {
    const curve = stage.curves[2 * set + s];
    const top = this.block.levels[s] - 1;
    const stride = s === BATTERY ? this.block.levels[HEAT_STORE] : 1;
    const stepsPerKwh = top / problem.limits.store(s).capacity;
    stepToEnds(curve, top, stride, next, values, at);
    for (let k = 0; k < curve.count; k++) {
      const steps = curve.changes[k] * stepsPerKwh;
      if (abs(steps) >= top) continue;
      const whole = floor(steps) as i32;
      const first = whole < 0 ? -whole : 0;
      const count = ((steps > 0 ? top - (ceil(steps) as i32) : top) - first + 1) * stride;
      const row = at + first * stride;
      if (steps === whole) raiseRow(values, row, next, row + whole * stride, count, curve.gains[k]);
      else raiseRowBetween(values, row, next, row + whole * stride, stride, count, steps - whole, curve.gains[k]);
    }
    if (stage.kept[s] < 1) applyLoss(stage.kept[s], top, stride, values, at);
  }

  /** Lets one kind make its best move, in every joint state. */
  private turn(kind: Kind, moves: Moves, from: Doubles, to: Doubles): void {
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

function stepToEnds(curve: Curve, top: i32, stride: i32, next: Doubles, values: Doubles, at: i32): void {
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
function applyLoss(kept: f64, top: i32, stride: i32, values: Doubles, at: i32): void {
  for (let level = top, lower = top - 1; level > 0; level--) {
    const left = level * kept;
    while (lower > left) lower--;
    const share = left - lower;
    for (let i = at, low = at + lower * stride; i < at + stride; i++, low++)
      values[i + level * stride] = values[low] * (1 - share) + values[low + stride] * share;
  }
}
