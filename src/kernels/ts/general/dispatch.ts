import type { GeneralProblem, PlantLimits } from "../../../model/records/problem.js";
import { clamp } from "../savings.js";
import { Meter, type Side } from "./meter.js";
// The cost of a slot: shares its demand among the running units at least cost. With a price on heat the best outputs
// follow from sorting, so the search is for the price at which the heat made just meets what is wanted.
import { Slot } from "./slot.js";

/** The worth of what cannot be done. It is finite, so that it can be interpolated. */
export const INFEASIBLE = -1e30;
/** A price for heat that outweighs every other. */
const DEAR = 1e8;
const MOST_ROUNDS = 50;

class Loading {
  /** Per hour: what the electricity is worth, less the cost of making it. */
  worth = 0;
  heat = 0;
  /** From the units and the battery. */
  supply = 0;
  readonly output: Float64Array;

  constructor(makers: number) {
    this.output = new Float64Array(makers);
  }
}

/** Whether `value` is above `limit` by more than rounding explains. */
function exceeds(value: number, limit: number, scale: number): boolean {
  return value > limit + 1e-9 * (Math.abs(value) + Math.abs(scale));
}

/** A maker is a unit, or several that are loaded as one. */
export class Dispatcher {
  readonly makers: number;
  /** The caller sets these. `low` and `high` are both 0 for a maker that is off. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly costs: Float64Array;
  readonly recovery: Float64Array;
  noLoadHeat = 0;
  readonly meter: Meter;
  limits: PlantLimits;
  slot: Slot;
  /** The answer, and the side of the meter that it is on. */
  best: Loading;
  side: Side;
  #battery = 0;
  #cold: Loading;
  #trial: Loading;
  #kept: Loading;
  readonly #netCosts: Float64Array;
  readonly #order: Int32Array;

  constructor(problem: GeneralProblem, makers: number, mode: number) {
    const meter = new Meter(problem.limits, mode);
    this.makers = makers;
    this.low = new Float64Array(makers);
    this.high = new Float64Array(makers);
    this.costs = new Float64Array(makers);
    this.recovery = new Float64Array(makers);
    this.#netCosts = new Float64Array(makers);
    this.#order = new Int32Array(makers);
    this.meter = meter;
    this.side = meter.buying;
    this.limits = problem.limits;
    this.slot = new Slot(problem);
    this.best = new Loading(makers);
    this.#cold = new Loading(makers);
    this.#trial = new Loading(makers);
    this.#kept = new Loading(makers);
    for (let n = 0; n < makers; n++) this.#order[n] = n;
  }

  open(limits: PlantLimits, slot: Slot): void {
    this.limits = limits;
    this.slot = slot;
    this.meter.open(limits, slot);
  }

  /** What the best outputs save per hour against grid-only, before running costs, with these flows out of the stores. */
  dispatch(battery: number, heatStore: number): number {
    const meter = this.meter;
    this.#battery = battery;
    const buying = this.#solve(meter.buying, heatStore);
    if (meter.selling === meter.buying) return buying;
    const bought = this.best;
    this.best = this.#kept;
    const selling = this.#solve(meter.selling, heatStore);
    this.#kept = selling > buying ? bought : this.best;
    if (selling > buying) return selling;
    this.best = bought;
    this.side = meter.buying;
    return buying;
  }

  /** The best outputs on this side if every kWh of heat earned `heatPrice`. The next call overwrites them. */
  loadingAt(side: Side, battery: number, heatPrice: number): Loading {
    this.side = side;
    this.#battery = battery;
    this.#load(this.#trial, heatPrice);
    return this.#trial;
  }

  /** Whether the side that was last loaded can take this supply. */
  takes(supply: number): boolean {
    const scale = this.slot.load + Math.abs(this.slot.residual) + Math.abs(this.#battery);
    return !exceeds(supply, this.side.to, scale) && !exceeds(this.side.from, supply, scale);
  }

  #solve(side: Side, heatStore: number): number {
    const slot = this.slot;
    const wanted = slot.heat - heatStore;
    const dumps = this.limits.dumpsHeat;
    this.side = side;
    this.#load(this.best, slot.heatPrice);
    if (!this.takes(this.best.supply)) return INFEASIBLE;
    if (this.best.heat > wanted && (slot.heatPrice > 0 || !dumps)) {
      this.#load(this.#cold, dumps ? 0 : -DEAR);
      if (!dumps && exceeds(this.#cold.heat, wanted, slot.heat)) return INFEASIBLE;
      this.#meetHeat(wanted);
    } else if (this.best.heat < -heatStore) {
      // Only the units fill the store.
      const cold = this.best;
      this.best = this.#cold;
      this.#cold = cold;
      this.#load(this.best, DEAR);
      if (exceeds(-heatStore, this.best.heat, slot.heat)) return INFEASIBLE;
      if (this.best.heat > -heatStore) this.#meetHeat(-heatStore);
    }
    const heat = this.best.heat + heatStore;
    return this.best.worth + slot.heatPrice * (heat < slot.heat ? heat : slot.heat);
  }

  /** Narrows a loading with too much heat and one with too little until both are best at one price, and blends them. */
  #meetHeat(wanted: number): void {
    for (let round = 0; round < MOST_ROUNDS && this.#cold.heat < wanted; round++) {
      const warm = this.best;
      const cold = this.#cold;
      const trial = this.#trial;
      const price = (cold.worth - warm.worth) / (warm.heat - cold.heat);
      this.#load(trial, price);
      const worth = warm.worth + price * warm.heat;
      if (trial.worth + price * trial.heat <= worth + 1e-12 * (Math.abs(warm.worth) + Math.abs(worth))) break;
      this.#trial = trial.heat > wanted ? warm : cold;
      if (trial.heat > wanted) this.best = trial;
      else this.#cold = trial;
    }
    const warm = this.best;
    const cold = this.#cold;
    const share = cold.heat < wanted ? (wanted - cold.heat) / (warm.heat - cold.heat) : 0;
    for (let n = 0; n < this.makers; n++) warm.output[n] = cold.output[n] + share * (warm.output[n] - cold.output[n]);
    this.#appraise(warm);
  }

  /** The best outputs if every kWh of heat earned `heatPrice`. */
  #load(loading: Loading, heatPrice: number): void {
    const low = this.low;
    let total = this.#battery;
    for (let n = 0; n < this.makers; n++) {
      this.#netCosts[n] = this.costs[n] - heatPrice * this.recovery[n];
      total += low[n];
    }
    this.#sortByNetCost();
    for (let i = 0; i < this.makers; i++) {
      const n = this.#order[i];
      const range = this.high[n] - low[n];
      const extra = range > 0 ? clamp(this.side.wanted(this.#netCosts[n]) - total, 0, range) : 0;
      loading.output[n] = low[n] + extra;
      total += extra;
    }
    this.#appraise(loading);
  }

  /** Of equals, the earlier in merit order comes first. The order seldom changes, which suits an insertion sort. */
  #sortByNetCost(): void {
    const order = this.#order;
    const netCosts = this.#netCosts;
    for (let i = 1; i < this.makers; i++) {
      const n = order[i];
      let j = i;
      for (; j > 0; j--) {
        const other = order[j - 1];
        if (netCosts[other] < netCosts[n] || (netCosts[other] === netCosts[n] && other < n)) break;
        order[j] = other;
      }
      order[j] = n;
    }
  }

  #appraise(loading: Loading): void {
    let supply = this.#battery;
    let cost = 0;
    let heat = this.noLoadHeat;
    for (let n = 0; n < this.makers; n++) {
      const output = loading.output[n];
      supply += output;
      cost += this.costs[n] * output;
      heat += this.recovery[n] * output;
    }
    loading.worth = this.side.worth(supply) - cost;
    loading.heat = heat;
    loading.supply = supply;
  }
}
