// From wishes to what the limits allow, as src/kernels/ts/general/operator.ts explains it.
import { Ints } from "../memory";
import { NEVER, Problem } from "../problem";
import { Dispatcher } from "./dispatch";
import { ANY_OUTPUT } from "./limits";

const CANNOT_STOP = 0;
const RUNNING = 1;
export const STARTING = 2;
const OFF = 3;
/** A wish is 0 for off. For on, it is the slots until the forecast shows that the unit cannot run, or this. */
export const NO_END_IN_SIGHT = 255;
const SLACK: f64 = 1 + 1e-10;

/** One vector, so that states are quick to copy and compare. */
@unmanaged
export class UnitState {
  output: f64;
  on: i32;
  hold: i32;
}

export function stateOf(states: usize, n: i32): UnitState {
  return changetype<UnitState>(states + ((n as usize) << 4));
}

@unmanaged
export class Operator {
  problem: Problem;
  dispatcher: Dispatcher;
  wish: Ints;
  slotsLeft: Ints;
  toOutage: Ints;
  ranks: Ints;
  tripped: Ints;
  /** In the last step. */
  starts: i32;
  forcedStops: i32;

  constructor(problem: Problem) {
    this.problem = problem;
    this.dispatcher = new Dispatcher(problem);
    this.wish = Ints.create(problem.unitCount);
    this.slotsLeft = Ints.create(problem.unitCount);
    this.toOutage = Ints.create(problem.unitCount);
    this.ranks = Ints.create(problem.unitCount);
    this.tripped = Ints.create(problem.unitCount);
  }

  reset(states: usize): void {
    for (let n = 0; n < this.problem.unitCount; n++) {
      const limits = this.problem.limits.unit(n);
      stateOf(states, n).output = limits.initialOutput;
      stateOf(states, n).on = limits.initialOn;
      stateOf(states, n).hold = limits.initialHold;
    }
  }

  openSlot(strategy: i32, t: i32): void {
    this.dispatcher.openSlot(t);
    for (let n = 0; n < this.problem.unitCount; n++) {
      const rule = this.problem.rule(strategy, n);
      this.toOutage.set(n, rule.adviser === NEVER && !rule.guarded ? 0 : this.problem.limits.unit(n).slotsToOutage(t));
    }
  }

  @inline tell(n: i32, wish: i32): void {
    this.wish.set(n, wish);
    this.slotsLeft.set(n, wish > 0 && wish < NO_END_IN_SIGHT ? min(this.toOutage.at(n), wish) : this.toOutage.at(n));
  }

  /** Moves `states` on by the open slot, and returns what that saves against grid-only. */
  step(states: usize): f64 {
    const problem = this.problem;
    const low = this.dispatcher.low;
    const room = this.dispatcher.room * SLACK;
    for (let n = 0; n < problem.unitCount; n++) this.prepare(n, stateOf(states, n));
    let taken: f64 = 0;
    let fixedCosts: f64 = 0;
    this.starts = this.forcedStops = 0;
    for (let rank = CANNOT_STOP; rank <= OFF; rank++) {
      for (let n = 0; n < problem.unitCount; n++) {
        if (this.ranks.at(n) !== rank) continue;
        const state = stateOf(states, n);
        const unit = problem.unit(n);
        const on = i32(rank !== OFF && this.slotsLeft.at(n) > 0 && taken + low.at(n) <= room);
        this.tripped.set(n, i32(rank === CANNOT_STOP && !on));
        this.forcedStops += this.tripped.at(n);
        if (on) {
          taken += low.at(n);
          fixedCosts += rank === STARTING ? unit.runningCost + unit.startupCost : unit.runningCost;
          if (rank === STARTING) this.starts++;
        } else {
          low.set(n, 0);
          this.dispatcher.high.set(n, 0);
        }
        if (on !== state.on) state.hold = on ? problem.limits.unit(n).minUp : problem.limits.unit(n).minDown;
        if (state.hold > 0) state.hold--;
        state.on = on;
      }
    }
    const saved = this.dispatcher.dispatch() - fixedCosts;
    for (let n = 0; n < problem.unitCount; n++) stateOf(states, n).output = this.dispatcher.warm.output.at(n);
    return saved;
  }

  private prepare(n: i32, state: UnitState): void {
    const limits = this.problem.limits.unit(n);
    const capacity = this.problem.unit(n).capacity;
    const wish = this.wish.at(n) !== 0;
    const last = state.output;
    let low = limits.minOutput;
    let high = limits.jump;
    let slotsLeft = this.slotsLeft.at(n);
    if (!state.on) this.ranks.set(n, wish && state.hold === 0 && slotsLeft >= limits.minUp ? STARTING : OFF);
    else {
      this.ranks.set(n, state.hold > 0 || last > limits.jump * SLACK ? CANNOT_STOP : wish ? RUNNING : OFF);
      low = max(low, last - limits.ramp);
      high = last === ANY_OUTPUT ? capacity : min(capacity, last + limits.ramp);
      if (!wish) slotsLeft = min(slotsLeft, max(1, state.hold));
    }
    this.dispatcher.low.set(n, low);
    this.dispatcher.high.set(n, max(low, min(high, limits.jump + limits.ramp * (slotsLeft - 1))));
  }
}
