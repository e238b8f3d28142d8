// Shares one slot's demand among the running units at least cost. With a price on heat the best outputs follow from
// sorting, so the search is for the price at which the heat made just meets the demand.
import { costPerKwh, type GeneralProblem } from "../../../model/records/problem.js";
import { clamp } from "../savings.js";

const MOST_ROUNDS = 50;

interface Plan {
  output: Float64Array;
  /** Per hour: what the electricity is worth, less the cost of making it. */
  value: number;
  heat: number;
}

/** The most that the units may make in a slot. */
export function roomIn({ measured, limits }: GeneralProblem, t: number): number {
  return (measured.residual[t] > 0 ? measured.residual[t] : 0) + limits.exportLimit;
}

/** The output up to which export earns its price. Past it, the units would push out the renewables' export. */
export function paidRoomIn(problem: GeneralProblem, t: number): number {
  const { exportPrice, exportLimit } = problem.limits;
  return roomIn(problem, t) - (exportPrice[t] > 0 ? clamp(-problem.measured.residual[t], 0, exportLimit) : 0);
}

export class Dispatcher {
  /** Each unit's range. The caller sets them: both 0 for a unit that is off. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** Each unit's cost per kWh in the last slot dispatched. */
  readonly #costs: Float64Array;
  readonly #problem: GeneralProblem;
  readonly #recovery: Float64Array;
  readonly #netCosts: Float64Array;
  readonly #order: Int32Array;
  #warm: Plan;
  #cold: Plan;
  #trial: Plan;

  constructor(problem: GeneralProblem) {
    const perUnit = (): Float64Array => new Float64Array(problem.units.length);
    const plan = (): Plan => ({ output: perUnit(), value: 0, heat: 0 });
    this.#problem = problem;
    [this.low, this.high, this.#costs, this.#netCosts] = [perUnit(), perUnit(), perUnit(), perUnit()];
    [this.#warm, this.#cold, this.#trial] = [plan(), plan(), plan()];
    this.#recovery = Float64Array.from(problem.units, ({ heatRecovery }) => heatRecovery);
    this.#order = Int32Array.from(problem.units.keys());
  }

  /** Each unit's output in the last slot dispatched. */
  get output(): Float64Array {
    return this.#warm.output;
  }

  /** Returns what the outputs save against grid-only in this slot, before running and start-up costs. */
  dispatch(t: number): number {
    const { units, measured, heatPrice, slotHours } = this.#problem;
    for (let n = 0; n < units.length; n++) this.#costs[n] = costPerKwh(this.#problem, n, t);
    const demand = measured.heat[t];
    this.#fill(this.#warm, t, heatPrice[t]);
    if (this.#warm.heat > demand && heatPrice[t] > 0) this.#meetHeat(t, demand);
    const { value, heat } = this.#warm;
    return (value + heatPrice[t] * (heat < demand ? heat : demand)) * slotHours;
  }

  /** Narrows a plan with too much heat and one with too little until both are best at one price, and blends them. */
  #meetHeat(t: number, demand: number): void {
    this.#fill(this.#cold, t, 0);
    for (let round = 0; round < MOST_ROUNDS && this.#cold.heat < demand; round++) {
      const warm = this.#warm;
      const cold = this.#cold;
      const trial = this.#trial;
      const price = (cold.value - warm.value) / (warm.heat - cold.heat);
      this.#fill(trial, t, price);
      const worth = warm.value + price * warm.heat;
      if (trial.value + price * trial.heat <= worth + 1e-12 * (Math.abs(warm.value) + Math.abs(worth))) break;
      this.#trial = trial.heat > demand ? warm : cold;
      if (trial.heat > demand) this.#warm = trial;
      else this.#cold = trial;
    }
    const warm = this.#warm;
    const cold = this.#cold;
    const share = cold.heat < demand ? (demand - cold.heat) / (warm.heat - cold.heat) : 0;
    for (let n = 0; n < warm.output.length; n++)
      warm.output[n] = cold.output[n] + share * (warm.output[n] - cold.output[n]);
    this.#appraise(warm, t);
  }

  /** The best outputs if every kWh of heat earned `heatPrice`. Of equal units, the earlier in merit order is loaded first. */
  #fill(plan: Plan, t: number, heatPrice: number): void {
    const { low, high } = this;
    const netCosts = this.#netCosts;
    const order = this.#order;
    let total = 0;
    for (let n = 0; n < order.length; n++) {
      netCosts[n] = this.#costs[n] - heatPrice * this.#recovery[n];
      total += low[n];
    }
    // The order seldom changes, which suits an insertion sort.
    for (let i = 1; i < order.length; i++) {
      const n = order[i];
      let j = i;
      for (
        ;
        j > 0 && (netCosts[order[j - 1]] > netCosts[n] || (netCosts[order[j - 1]] === netCosts[n] && order[j - 1] > n));
        j--
      )
        order[j] = order[j - 1];
      order[j] = n;
    }
    const problem = this.#problem;
    const price = problem.measured.price[t];
    const exportPrice = problem.limits.exportPrice[t];
    for (let i = 0; i < order.length; i++) {
      const n = order[i];
      const cost = netCosts[n];
      const limit =
        cost >= price
          ? 0
          : cost >= exportPrice
            ? problem.measured.residual[t]
            : cost >= 0
              ? paidRoomIn(problem, t)
              : roomIn(problem, t);
      const extra = clamp(limit - total, 0, high[n] - low[n]);
      plan.output[n] = low[n] + extra;
      total += extra;
    }
    this.#appraise(plan, t);
  }

  #appraise(plan: Plan, t: number): void {
    const problem = this.#problem;
    let total = 0;
    let cost = 0;
    let heat = 0;
    for (let n = 0; n < plan.output.length; n++) {
      total += plan.output[n];
      cost += this.#costs[n] * plan.output[n];
      heat += this.#recovery[n] * plan.output[n];
    }
    const used = clamp(problem.measured.residual[t], 0, total);
    const sold = clamp(paidRoomIn(problem, t), used, total) - used;
    plan.value = problem.measured.price[t] * used + problem.limits.exportPrice[t] * sold - cost;
    plan.heat = heat;
  }
}
