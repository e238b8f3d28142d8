import type { Block, Kind } from "../../../model/records/layout.js";
import { FOR_EVER, slotsToOutage, type View } from "../../../model/records/problem.js";
import { type Operator, SLACK } from "../general/operator.js";
import { clamp } from "../savings.js";
import { rankPlaces, stateOfKind } from "./states.js";
// Between a plan, which counts alike units, and the operator, who knows each.
import type { Stretch } from "./stretch.js";

export class Orders {
  readonly #operator: Operator;
  readonly #places: Int32Array;
  readonly #claims: Float64Array;
  /** 1 for a unit that a dip keeps from starting in this slot. */
  readonly #barred: Int32Array;

  constructor(operator: Operator) {
    this.#operator = operator;
    this.#places = new Int32Array(operator.problem.units.length);
    this.#barred = new Int32Array(operator.problem.units.length);
    this.#claims = new Float64Array(operator.problem.units.length);
  }

  /** The joint state that is nearest to the true one, `into` of the way through a step. */
  stateOf(block: Block, stepsPerSlot: number, into: number): number {
    const operator = this.#operator;
    let state = 0;
    for (let k = 0; k < block.kinds.length; k++) {
      const kind = block.kinds[k];
      for (let i = 0; i < kind.count; i++) {
        const n = kind.members[i];
        const hold = operator.hold(n);
        const isHigh = kind.hasEdges && operator.output(n) > operator.problem.limits.units[n].jump * SLACK;
        const steps = hold > 0 ? Math.max(1, Math.floor(hold * stepsPerSlot + into + 0.5)) : isHigh ? 1 : 0;
        this.#places[i] = operator.isOn(n)
          ? Math.max(0, kind.up - 1 - steps)
          : kind.up + Math.max(0, kind.down - 1 - steps);
      }
      state += rankPlaces(this.#places, kind.count) * kind.stride;
    }
    return state;
  }

  /** Tells the stages from slot `t` on what the true timers and the outages allow. */
  restrict(stretch: Stretch, b: number, t: number): void {
    const operator = this.#operator;
    const block = stretch.backwards[b].block;
    for (let k = 0; k < block.kinds.length; k++) {
      const kind = block.kinds[k];
      const limits = operator.problem.limits.units[kind.members[0]];
      for (let i = 0, start = 0; i < stretch.count; i++) {
        const stage = stretch.stage(b, i);
        const toOutage = slotsToOutage(limits.outages, t + start);
        stage.least[k] = 0;
        stage.most[k] = 0;
        for (let m = 0; m < kind.count && toOutage >= stage.slots; m++) {
          const on = operator.isOn(kind.members[m]);
          const hold = operator.hold(kind.members[m]);
          if (on && hold > 0 && i === 0) stage.least[k]++;
          if (i === 0 && this.#barred[kind.members[m]]) continue;
          if (on || (2 * hold <= 2 * start + stage.slots - 1 && (i > 0 || toOutage >= limits.minUp))) stage.most[k]++;
        }
        start += stage.slots;
      }
    }
  }

  /** Sets the wishes of block `b`, whose first `walked` stages have their choices. */
  give(stretch: Stretch, b: number, walked: number, t: number): void {
    const operator = this.#operator;
    const block = stretch.backwards[b].block;
    for (let k = 0; k < block.kinds.length; k++) {
      const kind = block.kinds[k];
      const wanted = kind.running[stateOfKind(kind, stretch.stage(b, 0).chosen)];
      const starting = Math.max(0, wanted - this.#sortByClaim(kind));
      for (let i = 0; i < kind.count; i++) {
        const n = this.#places[i];
        const limits = operator.problem.limits.units[n];
        // Those that start now will be the last to stop.
        let slotsLeft = i < wanted ? slotsWanted(stretch, b, kind, (i + starting) % wanted, walked) : FOR_EVER;
        if (!operator.isOn(n)) slotsLeft = Math.max(slotsLeft, limits.minUp);
        operator.wish[n] = i < wanted ? 1 : 0;
        operator.slotsLeft[n] = Math.min(slotsLeft, slotsToOutage(limits.outages, t));
      }
    }
  }

  /** Whether the operator has every unit as it was wished. */
  wereObeyed(): boolean {
    const operator = this.#operator;
    for (let n = 0; n < operator.problem.units.length; n++)
      if (operator.isOn(n) !== (operator.wish[n] !== 0)) return false;
    return true;
  }

  /** Must come before each slot's first plan. */
  forgetDips(): void {
    for (let n = 0; n < this.#operator.problem.units.length; n++) this.#barred[n] = 0;
  }

  /**
   * A stage's mean can hide a slot without room for every unit. The dearest that can must then be able to stop by it.
   * Returns whether that rules out a start which the plan counted on.
   */
  foreseeDips(view: View, t: number, last: number): boolean {
    const operator = this.#operator;
    const problem = operator.problem;
    let spoilt = false;
    for (let k = 1; t + k <= last; k++) {
      let room = this.#roomIn(view, t + k) * SLACK;
      for (let held = 1; held >= 0; held--) {
        for (let n = 0; n < problem.units.length; n++) {
          const isHeld = operator.isOn(n) && operator.hold(n) > k ? 1 : 0;
          if (isHeld !== held || !operator.wish[n] || operator.slotsLeft[n] <= k) continue;
          const limits = problem.limits.units[n];
          if (limits.minOutput <= room) {
            room -= limits.minOutput;
            continue;
          }
          operator.slotsLeft[n] = k;
          if (operator.isOn(n) || this.#barred[n] || (k >= limits.minUp && this.#mayRepay(view, n, t, k))) continue;
          this.#barred[n] = 1;
          spoilt = true;
        }
      }
    }
    return spoilt;
  }

  /** Holds the running units low enough to ramp down to the load that the window shows. */
  leaveHeadroom(view: View, t: number, last: number): void {
    const operator = this.#operator;
    const problem = operator.problem;
    const high = operator.dispatcher.high;
    for (let k = 1, binds = true; binds && t + k <= last; k++) {
      let spare = this.#roomIn(view, t + k);
      for (let n = 0; n < problem.units.length; n++)
        if (operator.isOn(n) && operator.slotsLeft[n] > k) spare -= problem.limits.units[n].minOutput;
      binds = false;
      for (let n = 0; n < problem.units.length; n++) {
        const limits = problem.limits.units[n];
        const free = limits.minOutput + k * limits.ramp;
        if (high[n] <= free || operator.slotsLeft[n] <= k) continue;
        const share = clamp(spare, 0, high[n] - free);
        high[n] = Math.max(operator.dispatcher.low[n], free + share);
        spare -= share;
        binds = true;
      }
    }
  }

  /** Whether so many slots could earn the unit's start, if all that it made replaced the dearest power. */
  #mayRepay(view: View, n: number, t: number, slots: number): boolean {
    const operator = this.#operator;
    const problem = operator.problem;
    const unit = problem.units[n];
    const limits = problem.limits.units[n];
    const buying = operator.dispatcher.meter.buying;
    const surcharge = buying.count > 0 ? Math.max(0, buying.prices[0] - operator.slot.price) : 0;
    let earned = 0;
    for (let k = 0; k < slots; k++) {
      const price = Math.max(view.price[t + k] + surcharge, problem.limits.exportPrice[t + k]);
      const margin = price + unit.heatRecovery * problem.heatPrice[t + k] - operator.dispatcher.costs[n];
      earned += Math.max(0, margin) * Math.min(unit.capacity, limits.jump + k * limits.ramp) * problem.slotHours;
    }
    return earned >= unit.startupCost;
  }

  #roomIn(view: View, t: number): number {
    const limits = this.#operator.problem.limits;
    const demand = limits.curtails ? view.load[t] : Math.max(0, view.residual[t]);
    return demand + (this.#operator.slot.gridUp ? limits.exportLimit : 0);
  }

  /** Puts the members into `places`, the one least able to be off first. Returns how many are on. */
  #sortByClaim(kind: Kind): number {
    const operator = this.#operator;
    let running = 0;
    for (let i = 0; i < kind.count; i++) {
      const n = kind.members[i];
      const on = operator.isOn(n);
      const claim = on
        ? 2 + operator.hold(n) + operator.output(n) / (2 * operator.problem.units[n].capacity + 2)
        : -operator.hold(n) - this.#barred[n] * FOR_EVER;
      let j = i;
      for (; j > 0 && this.#claims[j - 1] < claim; j--) {
        this.#claims[j] = this.#claims[j - 1];
        this.#places[j] = this.#places[j - 1];
      }
      this.#claims[j] = claim;
      this.#places[j] = n;
      if (on) running++;
    }
    return running;
  }
}

/** The slots until the plan keeps no more than `rank` units of the kind at work. */
function slotsWanted(stretch: Stretch, b: number, kind: Kind, rank: number, walked: number): number {
  for (let i = 0, slots = 0; i < walked; i++) {
    const state = stateOfKind(kind, stretch.stage(b, i).chosen);
    if (kind.running[state] <= rank) return slots;
    slots += stretch.stage(b, i).slots;
    if (kind.running[state] - kind.stopping[state] <= rank) return slots;
  }
  return FOR_EVER;
}
