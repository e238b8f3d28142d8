// Turns a policy's wishes into what the limits allow, one slot at a time.
import { ANY_OUTPUT, type GeneralProblem } from "../../../model/records/problem.js";
import { Dispatcher, roomIn } from "./dispatch.js";

/** Who gets the slot's room first. */
const CANNOT_STOP = 0;
const RUNNING = 1;
const STARTING = 2;
const OFF = 3;

/** Rounding must not make a ramp look unfinished, or a sum of minimum outputs too large. */
export const SLACK = 1 + 1e-10;

export class Operator {
  /** The caller sets these before each step: whether each unit should be on, and the slots until it must be off. */
  readonly wish: Uint8Array;
  readonly slotsLeft: Int32Array;
  /** Whether a unit that is to stop is held to its lowest output meanwhile. */
  windsDownFast = false;
  /** The state after the last step. `hold` is how many more slots it must last. */
  readonly on: Uint8Array;
  readonly hold: Int32Array;
  readonly output: Float64Array;
  /** Whether the last step stopped the unit against its limits. */
  readonly tripped: Uint8Array;
  readonly dispatcher: Dispatcher;
  starts = 0;
  forcedStops = 0;
  readonly #problem: GeneralProblem;
  readonly #rank: Uint8Array;

  constructor(problem: GeneralProblem) {
    const { length } = problem.units;
    this.#problem = problem;
    this.dispatcher = new Dispatcher(problem);
    [this.wish, this.on, this.tripped, this.#rank] = Array.from({ length: 4 }, () => new Uint8Array(length));
    [this.slotsLeft, this.hold] = [new Int32Array(length), new Int32Array(length)];
    this.output = new Float64Array(length);
    this.reset();
  }

  reset(): void {
    this.starts = this.forcedStops = 0;
    this.#problem.limits.units.forEach(({ initialOn, initialHold, initialOutput }, n) => {
      this.on[n] = initialOn ? 1 : 0;
      this.hold[n] = initialHold;
      this.output[n] = initialOutput;
    });
  }

  /** Returns what the slot saves against grid-only. */
  step(t: number): number {
    const { units, limits } = this.#problem;
    const { low, high } = this.dispatcher;
    const ranks = this.#rank;
    for (let n = 0; n < units.length; n++) this.#prepare(n);
    const room = roomIn(this.#problem, t) * SLACK;
    let taken = 0;
    let fixedCosts = 0;
    for (let rank = CANNOT_STOP; rank <= OFF; rank++) {
      for (let n = 0; n < units.length; n++) {
        if (ranks[n] !== rank) continue;
        const on = rank !== OFF && this.slotsLeft[n] > 0 && taken + low[n] <= room ? 1 : 0;
        this.tripped[n] = rank === CANNOT_STOP && !on ? 1 : 0;
        this.forcedStops += this.tripped[n];
        if (on) {
          taken += low[n];
          fixedCosts += rank === STARTING ? units[n].runningCost + units[n].startupCost : units[n].runningCost;
          if (rank === STARTING) this.starts++;
        } else low[n] = high[n] = 0;
        if (on !== this.on[n]) this.hold[n] = on ? limits.units[n].minUp : limits.units[n].minDown;
        if (this.hold[n] > 0) this.hold[n]--;
        this.on[n] = on;
      }
    }
    const saved = this.dispatcher.dispatch(t) - fixedCosts;
    const { output } = this.dispatcher;
    for (let n = 0; n < units.length; n++) this.output[n] = output[n];
    return saved;
  }

  /** Sets the unit's rank, and its range if it runs. */
  #prepare(n: number): void {
    const { minOutput, ramp, jump, minUp } = this.#problem.limits.units[n];
    const { capacity } = this.#problem.units[n];
    const last = this.output[n];
    const hold = this.hold[n];
    let low = minOutput;
    let high = jump;
    let slotsLeft = this.slotsLeft[n];
    if (!this.on[n]) this.#rank[n] = this.wish[n] && hold === 0 && slotsLeft >= minUp ? STARTING : OFF;
    else {
      this.#rank[n] = hold > 0 || last > jump * SLACK ? CANNOT_STOP : this.wish[n] ? RUNNING : OFF;
      low = Math.max(minOutput, last - ramp);
      high = last === ANY_OUTPUT ? capacity : Math.min(capacity, last + ramp);
      if (!this.wish[n]) slotsLeft = Math.min(slotsLeft, Math.max(1, hold));
      if (!this.wish[n] && this.windsDownFast) high = low;
    }
    // It must be able to ramp down in time.
    this.dispatcher.low[n] = low;
    this.dispatcher.high[n] = Math.max(low, Math.min(high, jump + ramp * (slotsLeft - 1)));
  }
}
