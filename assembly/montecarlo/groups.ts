// The runs of a block, in groups whose units are all in the same state. Runs seldom disagree for long, so a slot is
// dispatched a few times instead of 64.

import { Operator, stateLength } from "../general/operator.js";
import { Job } from "../job.js";
import { Runs } from "../records/outcome.js";
import { allocate, Doubles } from "../target/arrays.js";
import { copyVectors, Dispatches, sameVectors, vectorBytes } from "./dispatches.js";
import { addToLanes, LANES } from "./lanes.js";
import { LaneWishes } from "./wishes.js";

export class Groups {
  /** A group is the mask of its runs, in a vector of its own, and then an operator's state. */
  first: usize;
  bytes: usize;
  count: i32 = 0;

  constructor(problem: Job) {
    this.bytes = 16 + vectorBytes(8 * stateLength(problem));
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
  step(
    operator: Operator,
    dispatches: Dispatches,
    wishes: LaneWishes,
    strategy: i32,
    t: i32,
    runs: Runs,
    saved: Doubles,
  ): void {
    for (let g = 0; g < this.count; g++) {
      const group = this.at(g);
      let lanes = load<u64>(group);
      for (let n = 0; n < operator.problem.units.length; n++) {
        let kind = wishes.firstKinds.at(n);
        while ((lanes & wishes.lanesOf(kind)) === 0) kind++;
        const wishing = lanes & wishes.lanesOf(kind);
        if (wishing !== lanes) {
          const other = this.at(this.count++);
          copyVectors(group, other, this.bytes);
          store<u64>(other, lanes & ~wishing);
          lanes = wishing;
        }
        store<u8>(dispatches.wishes + n, wishes.values.at(kind));
      }
      store<u64>(group, lanes);
      const step = dispatches.take(operator, strategy, group + 16, t);
      addToLanes(saved, lanes, step.saved);
      runs.starts += step.starts * (popcnt(lanes) as i32);
      runs.forcedStops += step.forcedStops * (popcnt(lanes) as i32);
    }
    this.merge();
  }

  private merge(): void {
    for (let g = this.count - 1; g > 0; g--) {
      const group = this.at(g);
      for (let other = this.first; other < group; other += this.bytes) {
        if (!sameVectors(group + 16, other + 16, this.bytes - 16)) continue;
        store<u64>(other, load<u64>(other) | load<u64>(group));
        copyVectors(this.at(--this.count), group, this.bytes);
        break;
      }
    }
  }
}
