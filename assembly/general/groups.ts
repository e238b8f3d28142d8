import { allocate, Doubles } from "../memory";
import { addToLanes, LANES } from "../montecarlo/lanes";
import { Runs } from "../montecarlo/runs";
// The runs of a block, in groups whose units are all in the same state. Runs seldom disagree for long, so a slot is
// dispatched a few times instead of 64.
import { Problem } from "../problem";
import { Operator, stateLength } from "./operator";
import { tellWish, Wishes } from "./wishes";

@unmanaged
export class Groups {
  /** A group is the mask of its runs, in a vector of its own, and then an operator's state. */
  first: usize;
  bytes: usize;
  count: i32;

  constructor(problem: Problem) {
    this.bytes = (((stateLength(problem) + 3) >> 1) as usize) << 4;
    this.first = allocate(this.bytes * (LANES as usize));
  }

  @inline at(index: i32): usize {
    return this.first + (index as usize) * this.bytes;
  }

  reset(operator: Operator, lanes: u64): void {
    this.count = 1;
    store<u64>(this.first, lanes);
    operator.state = changetype<Doubles>(this.first + 16);
    operator.reset();
  }

  /** Plays the operator's open slot `t`. */
  step(operator: Operator, wishes: Wishes, strategy: i32, t: i32, runs: Runs, saved: Doubles): void {
    for (let g = 0; g < this.count; g++) {
      const group = this.at(g);
      let lanes = load<u64>(group);
      for (let n = 0; n < operator.problem.unitCount; n++) {
        let kind = wishes.firstKinds.at(n);
        while ((lanes & wishes.lanesOf(kind)) === 0) kind++;
        const wishing = lanes & wishes.lanesOf(kind);
        if (wishing !== lanes) {
          const other = this.at(this.count++);
          this.copy(group, other);
          store<u64>(other, lanes & ~wishing);
          lanes = wishing;
        }
        tellWish(operator, n, operator.problem.rule(strategy, n), wishes.values.at(kind), t);
      }
      store<u64>(group, lanes);
      operator.state = changetype<Doubles>(group + 16);
      addToLanes(saved, lanes, operator.step(t));
      runs.starts += operator.starts * (popcnt(lanes) as i32);
      runs.forcedStops += operator.forcedStops * (popcnt(lanes) as i32);
    }
    this.merge();
  }

  private copy(source: usize, target: usize): void {
    for (let at: usize = 0; at < this.bytes; at += 16) v128.store(target + at, v128.load(source + at));
  }

  private merge(): void {
    for (let g = this.count - 1; g > 0; g--) {
      const group = this.at(g);
      for (let other = this.first; other < group; other += this.bytes) {
        let at: usize = 16;
        while (at < this.bytes && !v128.any_true(v128.xor(v128.load(group + at), v128.load(other + at)))) at += 16;
        if (at < this.bytes) continue;
        store<u64>(other, load<u64>(other) | load<u64>(group));
        this.copy(this.at(--this.count), group);
        break;
      }
    }
  }
}
