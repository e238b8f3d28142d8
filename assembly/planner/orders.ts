// Between a plan, which counts alike units, and the operator, who knows each.
import { FOR_EVER, slotsToOutage } from "../general/limits";
import { Operator, SLACK } from "../general/operator";
import { clamp, Doubles, Ints } from "../memory";
import { View } from "../problem";
import { Block, Kind } from "./layout";
import { rankPlaces, stateOfKind } from "./states";
import { Stretch } from "./stretch";

export class Orders {
  private readonly operator: Operator;
  private readonly places: Ints;
  private readonly claims: Doubles;
  /** 1 for a unit that a dip keeps from starting in this slot. */
  private readonly barred: Ints;

  constructor(operator: Operator) {
    this.operator = operator;
    this.places = Ints.create(operator.problem.unitCount);
    this.barred = Ints.create(operator.problem.unitCount);
    this.claims = Doubles.create(operator.problem.unitCount);
  }

  /** The joint state that is nearest to the true one, `into` of the way through a step. */
  stateOf(block: Block, stepsPerSlot: f64, into: f64): i32 {
    const operator = this.operator;
    let state = 0;
    for (let k = 0; k < block.kindCount; k++) {
      const kind = block.kind(k);
      for (let i = 0; i < kind.count; i++) {
        const n = kind.members[i];
        const hold = operator.hold(n);
        const isHigh = kind.hasEdges && operator.output(n) > operator.problem.limits.unit(n).jump * SLACK;
        const steps = hold > 0 ? (max(1 as f64, floor(hold * stepsPerSlot + into + 0.5)) as i32) : isHigh ? 1 : 0;
        this.places[i] = operator.isOn(n) ? max(0, kind.up - 1 - steps) : kind.up + max(0, kind.down - 1 - steps);
      }
      state += rankPlaces(this.places, kind.count) * kind.stride;
    }
    return state;
  }

  /** Tells the stages from slot `t` on what the true timers and the outages allow. */
  restrict(stretch: Stretch, b: i32, t: i32): void {
    const operator = this.operator;
    const block = stretch.backwards[b].block;
    for (let k = 0; k < block.kindCount; k++) {
      const kind = block.kind(k);
      const limits = operator.problem.limits.unit(kind.members[0]);
      for (let i = 0, start = 0; i < stretch.count; i++) {
        const stage = stretch.stage(b, i);
        const toOutage = slotsToOutage(limits.outages, t + start);
        stage.least[k] = 0;
        stage.most[k] = 0;
        for (let m = 0; m < kind.count && toOutage >= stage.slots; m++) {
          const on = operator.isOn(kind.members[m]);
          const hold = operator.hold(kind.members[m]);
          if (on && hold > 0 && i === 0) stage.least[k]++;
          if (i === 0 && this.barred[kind.members[m]]) continue;
          if (on || (2 * hold <= 2 * start + stage.slots - 1 && (i > 0 || toOutage >= limits.minUp))) stage.most[k]++;
        }
        start += stage.slots;
      }
    }
  }

  /** Sets the wishes of block `b`, whose first `walked` stages have their choices. */
  give(stretch: Stretch, b: i32, walked: i32, t: i32): void {
    const operator = this.operator;
    const block = stretch.backwards[b].block;
    for (let k = 0; k < block.kindCount; k++) {
      const kind = block.kind(k);
      const wanted = kind.running[stateOfKind(kind, stretch.stage(b, 0).chosen)];
      const starting = max(0, wanted - this.sortByClaim(kind));
      for (let i = 0; i < kind.count; i++) {
        const n = this.places[i];
        const limits = operator.problem.limits.unit(n);
        // Those that start now will be the last to stop.
        let slotsLeft = i < wanted ? slotsWanted(stretch, b, kind, (i + starting) % wanted, walked) : FOR_EVER;
        if (!operator.isOn(n)) slotsLeft = max(slotsLeft, limits.minUp);
        operator.wish[n] = i < wanted ? 1 : 0;
        operator.slotsLeft[n] = min(slotsLeft, slotsToOutage(limits.outages, t));
      }
    }
  }

  /** Whether the operator has every unit as it was wished. */
  wereObeyed(): bool {
    const operator = this.operator;
    for (let n = 0; n < operator.problem.unitCount; n++)
      if (operator.isOn(n) !== (operator.wish[n] !== 0)) return false;
    return true;
  }

  /** Must come before each slot's first plan. */
  forgetDips(): void {
    for (let n = 0; n < this.operator.problem.unitCount; n++) this.barred[n] = 0;
  }

  /**
   * A stage's mean can hide a slot without room for every unit. The dearest that can must then be able to stop by it.
   * Returns whether that rules out a start which the plan counted on.
   */
  foreseeDips(view: View, t: i32, last: i32): bool {
    const operator = this.operator;
    const problem = operator.problem;
    let spoilt = false;
    for (let k = 1; t + k <= last; k++) {
      let room = this.roomIn(view, t + k) * SLACK;
      for (let held = 1; held >= 0; held--) {
        for (let n = 0; n < problem.unitCount; n++) {
          const isHeld = operator.isOn(n) && operator.hold(n) > k ? 1 : 0;
          if (isHeld !== held || !operator.wish[n] || operator.slotsLeft[n] <= k) continue;
          const limits = problem.limits.unit(n);
          if (limits.minOutput <= room) {
            room -= limits.minOutput;
            continue;
          }
          operator.slotsLeft[n] = k;
          if (operator.isOn(n) || this.barred[n] || (k >= limits.minUp && this.mayRepay(view, n, t, k))) continue;
          this.barred[n] = 1;
          spoilt = true;
        }
      }
    }
    return spoilt;
  }

  /** Holds the running units low enough to ramp down to the load that the window shows. */
  leaveHeadroom(view: View, t: i32, last: i32): void {
    const operator = this.operator;
    const problem = operator.problem;
    const high = operator.dispatcher.high;
    for (let k = 1, binds = true; binds && t + k <= last; k++) {
      let spare = this.roomIn(view, t + k);
      for (let n = 0; n < problem.unitCount; n++)
        if (operator.isOn(n) && operator.slotsLeft[n] > k) spare -= problem.limits.unit(n).minOutput;
      binds = false;
      for (let n = 0; n < problem.unitCount; n++) {
        const limits = problem.limits.unit(n);
        const free = limits.minOutput + k * limits.ramp;
        if (high[n] <= free || operator.slotsLeft[n] <= k) continue;
        const share = clamp(spare, 0, high[n] - free);
        high[n] = max(operator.dispatcher.low[n], free + share);
        spare -= share;
        binds = true;
      }
    }
  }

  /** Whether so many slots could earn the unit's start, if all that it made replaced the dearest power. */
  private mayRepay(view: View, n: i32, t: i32, slots: i32): bool {
    const operator = this.operator;
    const problem = operator.problem;
    const unit = problem.unit(n);
    const limits = problem.limits.unit(n);
    const buying = operator.dispatcher.meter.buying;
    const surcharge: f64 = buying.count > 0 ? max(0 as f64, buying.prices[0] - operator.slot.price) : 0;
    let earned: f64 = 0;
    for (let k = 0; k < slots; k++) {
      const price = max(view.price[t + k] + surcharge, problem.limits.exportPrice[t + k]);
      const margin = price + unit.heatRecovery * problem.heatPrice[t + k] - operator.dispatcher.costs[n];
      earned += max(0 as f64, margin) * min(unit.capacity, limits.jump + k * limits.ramp) * problem.slotHours;
    }
    return earned >= unit.startupCost;
  }

  private roomIn(view: View, t: i32): f64 {
    const limits = this.operator.problem.limits;
    const demand = limits.curtails ? view.load[t] : max(0 as f64, view.residual[t]);
    return demand + (this.operator.slot.gridUp ? limits.exportLimit : 0);
  }

  /** Puts the members into `places`, the one least able to be off first. Returns how many are on. */
  private sortByClaim(kind: Kind): i32 {
    const operator = this.operator;
    let running = 0;
    for (let i = 0; i < kind.count; i++) {
      const n = kind.members[i];
      const on = operator.isOn(n);
      const claim = on
        ? 2 + operator.hold(n) + operator.output(n) / (2 * operator.problem.unit(n).capacity + 2)
        : -operator.hold(n) - this.barred[n] * FOR_EVER;
      let j = i;
      for (; j > 0 && this.claims[j - 1] < claim; j--) {
        this.claims[j] = this.claims[j - 1];
        this.places[j] = this.places[j - 1];
      }
      this.claims[j] = claim;
      this.places[j] = n;
      if (on) running++;
    }
    return running;
  }
}

/** The slots until the plan keeps no more than `rank` units of the kind at work. */
function slotsWanted(stretch: Stretch, b: i32, kind: Kind, rank: i32, walked: i32): i32 {
  for (let i = 0, slots = 0; i < walked; i++) {
    const state = stateOfKind(kind, stretch.stage(b, i).chosen);
    if (kind.running[state] <= rank) return slots;
    slots += stretch.stage(b, i).slots;
    if (kind.running[state] - kind.stopping[state] <= rank) return slots;
  }
  return FOR_EVER;
}
