// The backward step: from what can still be saved after a stage, in each joint state, to the same before it.
//
// Values are laid out by the units' state, then the battery's level, then the heat store's. Each store and each kind
// of unit is stepped on its own, so the work grows with the sum of their choices and not with the product.
import { Dispatcher, INFEASIBLE } from "../general/dispatch";
import { BATTERY, HEAT_STORE } from "../general/limits";
import { Doubles } from "../memory";
import { Problem } from "../problem";
import { Block, Kind, Moves } from "./layout";
import { LevelRows, losesLittle } from "./levels";
import { copyRow, fillRow, raiseRow, raiseRowBetween } from "./rows";
import { levelCount, Stage } from "./stage";

/** The store whose levels lie side by side. */
function innerStore(block: Block): i32 {
  return block.levels[HEAT_STORE] > 1 ? HEAT_STORE : BATTERY;
}

export class Backward {
  readonly block: Block;
  /** How many values a stage has. */
  readonly size: i32;
  private readonly dispatcher: Dispatcher;
  private readonly spare: Doubles;
  private readonly between: Doubles;
  private readonly rows: LevelRows;

  constructor(problem: Problem, block: Block, hasBelow: bool, mode: i32) {
    const size = block.states * levelCount(block);
    this.block = block;
    this.size = size;
    this.dispatcher = new Dispatcher(problem, block.kindCount + (hasBelow ? 1 : 0), mode);
    this.spare = Doubles.create(size);
    this.between = Doubles.create(size);
    this.rows = new LevelRows(size, block.levels[innerStore(block)]);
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
    if (levelCount(block) > 1) this.addStoreGains(stage, next, from);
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

  private addStoreGains(stage: Stage, next: Doubles, values: Doubles): void {
    const block = this.block;
    const count = levelCount(block);
    const inner = innerStore(block);
    const levels = block.levels[inner];
    const kept = stage.kept[inner];
    const isSmallLoss = losesLittle(kept, levels - 1);
    const stepped = levels < count ? this.between : values;
    this.rows.take(next, this.size);
    for (let state = 0, at = 0; state < block.states; state++, at += count) {
      const set = block.setOf[state];
      if (!stage.allows(set)) {
        fillRow(values, at, count, INFEASIBLE);
        continue;
      }
      for (let row = at; row < at + count; row += levels) {
        this.rows.step(stage.curves[2 * set + inner], isSmallLoss ? kept : 1, stepped, row);
        if (!isSmallLoss) applyLoss(kept, levels - 1, 1, stepped, row);
      }
      if (levels < count) this.stepBattery(stage, set, stepped, values, at);
    }
  }

  /** From each level, tries the changes at which the curve bends, and those that fill or empty the store. */
  private stepBattery(stage: Stage, set: i32, next: Doubles, values: Doubles, at: i32): void {
    const curve = stage.curves[2 * set + BATTERY];
    const top = this.block.levels[BATTERY] - 1;
    const stride = this.block.levels[HEAT_STORE];
    for (let level = 0; level <= top; level++) {
      copyRow(values, at + level * stride, next, at, stride, curve.stepGains[top + level]);
      raiseRow(values, at + level * stride, next, at + top * stride, stride, curve.stepGains[level]);
    }
    for (let k = 0; k < curve.bendCount; k++) {
      const whole = curve.offsets[2 * k];
      const far = curve.offsets[2 * k + 1];
      const first = max(0, -whole);
      const count = (top - max(0, far) - first + 1) * stride;
      const row = at + first * stride;
      const gain = curve.shares[3 * k + 2];
      if (far === whole) raiseRow(values, row, next, row + whole * stride, count, gain);
      else raiseRowBetween(values, row, next, row + whole * stride, stride, count, curve.shares[3 * k + 1], gain);
    }
    if (stage.kept[BATTERY] < 1) applyLoss(stage.kept[BATTERY], top, stride, values, at);
  }

  /** Lets one kind make its best move, in every joint state. */
  private turn(kind: Kind, moves: Moves, from: Doubles, to: Doubles): void {
    const run = kind.stride * levelCount(this.block);
    const span = run * kind.states;
    const size = this.size;
    const targets = moves.targets;
    const costs = moves.costs;
    for (let state = 0; state < kind.states; state++) {
      const first = moves.first[state];
      const end = moves.first[state + 1];
      for (let at = 0; at < size; at += span) {
        const source = from.from(at);
        const target = to.from(at + state * run);
        let i = 0;
        for (; i + 4 <= run; i += 4) {
          let low = f64x2.splat(-Infinity);
          let high = low;
          for (let m = first; m < end; m++) {
            const row = source.from(targets[m] * run + i);
            low = f64x2.pmax(low, f64x2.sub(row.pair(0), costs.splat(m)));
            high = f64x2.pmax(high, f64x2.sub(row.pair(2), costs.splat(m)));
          }
          target.setPair(i, low);
          target.setPair(i + 2, high);
        }
        for (; i < run; i++) {
          let best = f64x2.splat(-Infinity);
          for (let m = first; m < end; m++)
            best = f64x2.pmax(best, f64x2.sub(source.splat(targets[m] * run + i), costs.splat(m)));
          target[i] = f64x2.extract_lane(best, 0);
        }
      }
    }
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
