// Least-cost outputs for one slot, as src/kernels/ts/general/dispatch.ts explains it.
import { clamp, Doubles, Ints } from "../memory";
import { Problem } from "../problem";

const MOST_ROUNDS = 50;

@unmanaged
class Plan {
  value: f64;
  heat: f64;
  output: Doubles;

  constructor(units: i32) {
    this.output = Doubles.create(units);
  }
}

@unmanaged
export class Dispatcher {
  // The slot in hand.
  residual: f64;
  room: f64;
  paidRoom: f64;
  price: f64;
  exportPrice: f64;
  heatPrice: f64;
  heatDemand: f64;
  problem: Problem;
  low: Doubles;
  high: Doubles;
  costs: Doubles;
  netCosts: Doubles;
  order: Ints;
  /** Holds the answer. */
  warm: Plan;
  cold: Plan;
  trial: Plan;

  constructor(problem: Problem) {
    const units = problem.unitCount;
    this.problem = problem;
    this.low = Doubles.create(units);
    this.high = Doubles.create(units);
    this.costs = Doubles.create(units);
    this.netCosts = Doubles.create(units);
    this.order = Ints.create(units);
    this.warm = new Plan(units);
    this.cold = new Plan(units);
    this.trial = new Plan(units);
    for (let n = 0; n < units; n++) this.order.set(n, n);
  }

  /** Every run in the slot shares this. */
  openSlot(t: i32): void {
    const problem = this.problem;
    const limits = problem.limits;
    const residual = problem.measured.residual.at(t);
    this.residual = residual;
    this.price = problem.measured.price.at(t);
    this.exportPrice = limits.exportPrice.at(t);
    this.heatPrice = problem.heatPrice.at(t);
    this.heatDemand = problem.measured.heat.at(t);
    this.room = (residual > 0 ? residual : 0) + limits.exportLimit;
    this.paidRoom = this.room - (this.exportPrice > 0 ? clamp(-residual, 0, limits.exportLimit) : 0);
    for (let n = 0; n < problem.unitCount; n++)
      this.costs.set(n, problem.unit(n).energyCost + limits.unit(n).fuelUse * limits.fuelPrice.at(t));
  }

  dispatch(): f64 {
    const demand = this.heatDemand;
    this.fill(this.warm, this.heatPrice);
    if (this.warm.heat > demand && this.heatPrice > 0) this.meetHeat(demand);
    const heat = this.warm.heat;
    return (this.warm.value + this.heatPrice * (heat < demand ? heat : demand)) * this.problem.slotHours;
  }

  private meetHeat(demand: f64): void {
    this.fill(this.cold, 0);
    for (let round = 0; round < MOST_ROUNDS && this.cold.heat < demand; round++) {
      const warm = this.warm;
      const cold = this.cold;
      const trial = this.trial;
      const price = (cold.value - warm.value) / (warm.heat - cold.heat);
      this.fill(trial, price);
      const worth = warm.value + price * warm.heat;
      if (trial.value + price * trial.heat <= worth + 1e-12 * (abs(warm.value) + abs(worth))) break;
      this.trial = trial.heat > demand ? warm : cold;
      if (trial.heat > demand) this.warm = trial;
      else this.cold = trial;
    }
    const warm = this.warm;
    const cold = this.cold;
    const share = cold.heat < demand ? (demand - cold.heat) / (warm.heat - cold.heat) : 0;
    for (let n = 0; n < this.problem.unitCount; n++)
      warm.output.set(n, cold.output.at(n) + share * (warm.output.at(n) - cold.output.at(n)));
    this.appraise(warm);
  }

  private fill(plan: Plan, heatPrice: f64): void {
    const units = this.problem.unitCount;
    const netCosts = this.netCosts;
    const order = this.order;
    const low = this.low;
    let total: f64 = 0;
    for (let n = 0; n < units; n++) {
      netCosts.set(n, this.costs.at(n) - heatPrice * this.problem.unit(n).heatRecovery);
      total += low.at(n);
    }
    for (let i = 1; i < units; i++) {
      const n = order.at(i);
      let j = i;
      for (; j > 0; j--) {
        const other = order.at(j - 1);
        if (!(netCosts.at(other) > netCosts.at(n) || (netCosts.at(other) === netCosts.at(n) && other > n))) break;
        order.set(j, other);
      }
      order.set(j, n);
    }
    for (let i = 0; i < units; i++) {
      const n = order.at(i);
      const cost = netCosts.at(n);
      const limit =
        cost >= this.price ? 0 : cost >= this.exportPrice ? this.residual : cost >= 0 ? this.paidRoom : this.room;
      const extra = clamp(limit - total, 0, this.high.at(n) - low.at(n));
      plan.output.set(n, low.at(n) + extra);
      total += extra;
    }
    this.appraise(plan);
  }

  private appraise(plan: Plan): void {
    let total: f64 = 0;
    let cost: f64 = 0;
    let heat: f64 = 0;
    for (let n = 0; n < this.problem.unitCount; n++) {
      const output = plan.output.at(n);
      total += output;
      cost += this.costs.at(n) * output;
      heat += this.problem.unit(n).heatRecovery * output;
    }
    const used = clamp(this.residual, 0, total);
    const sold = clamp(this.paidRoom, used, total) - used;
    plan.value = this.price * used + this.exportPrice * sold - cost;
    plan.heat = heat;
  }
}
