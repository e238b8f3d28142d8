// The cost of a slot: shares its demand among the running units at least cost. With a price on heat the best outputs
// follow from sorting, so the search is for the price at which the heat made just meets what is wanted.

import { PlantLimits } from "../records/limits.js";
import { GeneralProblem } from "../records/problem.js";
import { type Doubles, doubles, type Ints, ints } from "../target/arrays.js";
import { abs, clamp, max } from "../target/numbers.js";
import { Meter, Side } from "./meter.js";
import { Slot } from "./slot.js";

/** The worth of what cannot be done. It is finite, so that it can be interpolated. */
export const INFEASIBLE: f64 = -1e30;
/** A price for heat that outweighs every other. */
const DEAR: f64 = 1e8;
const MOST_ROUNDS = 50;

class Loading {
  /** Per hour: what the electricity is worth, less the cost of making it. */
  worth: f64 = 0;
  heat: f64 = 0;
  /** From the units and the battery. */
  supply: f64 = 0;
  readonly output: Doubles;

  constructor(makers: i32) {
    this.output = doubles(makers);
  }
}

/** Whether `value` is above `limit` by more than rounding explains. */
function exceeds(value: f64, limit: f64, scale: f64): bool {
  return value > limit + 1e-9 * (abs(value) + abs(scale));
}

/** A maker is a unit, or several that are loaded as one. */
export class Dispatcher {
  readonly makers: i32;
  /** The caller sets these. `low` and `high` are both 0 for a maker that is off. */
  readonly low: Doubles;
  readonly high: Doubles;
  readonly costs: Doubles;
  readonly recovery: Doubles;
  noLoadHeat: f64 = 0;
  readonly meter: Meter;
  limits: PlantLimits;
  slot: Slot;
  /** The answer, and the side of the meter that it is on. */
  best: Loading;
  side: Side;
  private battery: f64 = 0;
  private cold: Loading;
  private trial: Loading;
  private kept: Loading;
  private readonly netCosts: Doubles;
  private readonly order: Ints;

  constructor(problem: GeneralProblem, makers: i32, mode: i32) {
    const meter = new Meter(problem.limits, mode);
    this.makers = makers;
    this.low = doubles(makers);
    this.high = doubles(makers);
    this.costs = doubles(makers);
    this.recovery = doubles(makers);
    this.netCosts = doubles(makers);
    this.order = ints(makers);
    this.meter = meter;
    this.side = meter.buying;
    this.limits = problem.limits;
    this.slot = new Slot(problem);
    this.best = new Loading(makers);
    this.cold = new Loading(makers);
    this.trial = new Loading(makers);
    this.kept = new Loading(makers);
    for (let n = 0; n < makers; n++) this.order[n] = n;
  }

  open(limits: PlantLimits, slot: Slot): void {
    this.limits = limits;
    this.slot = slot;
    this.meter.open(limits, slot);
  }

  /** What the best outputs save per hour against grid-only, before running costs, with these flows out of the stores. */
  dispatch(battery: f64, heatStore: f64): f64 {
    const meter = this.meter;
    this.battery = battery;
    if (this.shunsGrid()) return this.solve(meter.selling, heatStore);
    const buying = this.solve(meter.buying, heatStore);
    if (meter.selling === meter.buying) return buying;
    const bought = this.best;
    this.best = this.kept;
    const selling = this.solve(meter.selling, heatStore);
    this.kept = selling > buying ? bought : this.best;
    if (selling > buying) return selling;
    this.best = bought;
    this.side = meter.buying;
    return buying;
  }

  /** The best outputs on this side if every kWh of heat earned `heatPrice`. The next call overwrites them. */
  loadingAt(side: Side, battery: f64, heatPrice: f64): Loading {
    this.side = side;
    this.battery = battery;
    this.load(this.trial, heatPrice);
    return this.trial;
  }

  /** Whether the side that was last loaded can take this supply. */
  takes(supply: f64): bool {
    const scale = this.slot.load + abs(this.slot.residual) + abs(this.battery);
    return !exceeds(supply, this.side.to, scale) && !exceeds(this.leastSupply(), supply, scale);
  }

  /** Whether the battery is charging, and may not while power is bought. */
  private shunsGrid(): bool {
    return this.battery < 0 && !this.limits.chargesFromGrid;
  }

  private leastSupply(): f64 {
    return this.shunsGrid() ? max(this.side.from, this.slot.residual) : this.side.from;
  }

  private solve(side: Side, heatStore: f64): f64 {
    const slot = this.slot;
    const wanted = slot.heat - heatStore;
    const dumps = this.limits.dumpsHeat;
    this.side = side;
    this.load(this.best, slot.heatPrice);
    if (!this.takes(this.best.supply)) return INFEASIBLE;
    if (this.best.heat > wanted && (slot.heatPrice > 0 || !dumps)) {
      this.load(this.cold, dumps ? 0 : -DEAR);
      if (!dumps && exceeds(this.cold.heat, wanted, slot.heat)) return INFEASIBLE;
      this.meetHeat(wanted);
    } else if (this.best.heat < -heatStore) {
      // Only the units fill the store.
      const cold = this.best;
      this.best = this.cold;
      this.cold = cold;
      this.load(this.best, DEAR);
      if (exceeds(-heatStore, this.best.heat, slot.heat)) return INFEASIBLE;
      if (this.best.heat > -heatStore) this.meetHeat(-heatStore);
    }
    const heat = this.best.heat + heatStore;
    return this.best.worth + slot.heatPrice * (heat < slot.heat ? heat : slot.heat);
  }

  /** Narrows a loading with too much heat and one with too little until both are best at one price, and blends them. */
  private meetHeat(wanted: f64): void {
    for (let round = 0; round < MOST_ROUNDS && this.cold.heat < wanted; round++) {
      const warm = this.best;
      const cold = this.cold;
      const trial = this.trial;
      const price = (cold.worth - warm.worth) / (warm.heat - cold.heat);
      this.load(trial, price);
      const worth = warm.worth + price * warm.heat;
      if (trial.worth + price * trial.heat <= worth + 1e-12 * (abs(warm.worth) + abs(worth))) break;
      this.trial = trial.heat > wanted ? warm : cold;
      if (trial.heat > wanted) this.best = trial;
      else this.cold = trial;
    }
    const warm = this.best;
    const cold = this.cold;
    const share: f64 = cold.heat < wanted ? (wanted - cold.heat) / (warm.heat - cold.heat) : 0;
    for (let n = 0; n < this.makers; n++) warm.output[n] = cold.output[n] + share * (warm.output[n] - cold.output[n]);
    this.appraise(warm);
  }

  /** The best outputs if every kWh of heat earned `heatPrice`. */
  private load(loading: Loading, heatPrice: f64): void {
    const low = this.low;
    const least = this.leastSupply();
    let total = this.battery;
    for (let n = 0; n < this.makers; n++) {
      this.netCosts[n] = this.costs[n] - heatPrice * this.recovery[n];
      total += low[n];
    }
    this.sortByNetCost();
    for (let i = 0; i < this.makers; i++) {
      const n = this.order[i];
      const range = this.high[n] - low[n];
      const extra: f64 = range > 0 ? clamp(this.side.wanted(this.netCosts[n], least) - total, 0, range) : 0;
      loading.output[n] = low[n] + extra;
      total += extra;
    }
    this.appraise(loading);
  }

  /** Of equals, the earlier in merit order comes first. The order seldom changes, which suits an insertion sort. */
  private sortByNetCost(): void {
    const order = this.order;
    const netCosts = this.netCosts;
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

  private appraise(loading: Loading): void {
    let supply = this.battery;
    let cost: f64 = 0;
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
