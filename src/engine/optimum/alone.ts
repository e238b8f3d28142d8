// The best on/off pattern of one unit with minimum up and down times, given what each slot on would gain.

import type { UnitLimits } from "../../../assembly/records/limits.js";

/** Holds the working arrays, so that they serve many units and rounds. */
export class LoneUnit {
  /** The caller fills this. -Infinity forbids a slot. */
  readonly gains: Float64Array;
  readonly states: Uint8Array;
  /** The best before each slot for a unit that is on and free to stop, and for one that is off and free to start. */
  readonly #on: Float64Array;
  readonly #off: Float64Array;
  readonly #sums: Float64Array;

  constructor(slots: number) {
    this.gains = new Float64Array(slots);
    this.states = new Uint8Array(slots);
    [this.#on, this.#off, this.#sums] = Array.from({ length: 3 }, () => new Float64Array(2 * slots + 1));
  }

  /** Fills `states` and returns their gain. The initial state lasts for `hold` slots. */
  solve(startupCost: number, { minUp, minDown, initialOn }: UnitLimits, hold: number): number {
    const { gains, states } = this;
    const [on, off, sums] = [this.#on, this.#off, this.#sums];
    const slots = gains.length;
    const [up, down, first] = [Math.min(minUp, slots), Math.min(minDown, slots), Math.min(hold, slots)];
    // Slots that gain nothing are added, so that a last run or rest can be cut short.
    const end = slots + Math.max(up, down);
    on[0] = initialOn && first === 0 ? 0 : -Infinity;
    off[0] = !initialOn && first === 0 ? 0 : -Infinity;
    for (let t = 1, lastForbidden = -1; t <= end; t++) {
      const gain = t <= slots ? gains[t - 1] : 0;
      if (gain === -Infinity) lastForbidden = t - 1;
      sums[t] = sums[t - 1] + (gain === -Infinity ? 0 : gain);
      const started = t - up > lastForbidden ? off[t - up] - startupCost + sums[t] - sums[t - up] : -Infinity;
      on[t] = initialOn && t === first ? sums[t] : Math.max(on[t - 1] + gain, started);
      off[t] = !initialOn && t === first ? 0 : Math.max(off[t - 1], t >= down ? on[t - down] : -Infinity);
    }
    states.fill(0);
    let isOn = on[end] > off[end];
    for (let t = end; t > first;) {
      const stays = isOn ? on[t] === on[t - 1] + (t <= slots ? gains[t - 1] : 0) : off[t] === off[t - 1];
      const length = stays ? 1 : isOn ? up : down;
      if (isOn) for (let slot = t - length; slot < Math.min(t, slots); slot++) states[slot] = 1;
      t -= length;
      if (!stays) isOn = !isOn;
    }
    if (initialOn) states.fill(1, 0, first);
    return Math.max(on[end], off[end]);
  }
}
