import { BATTERY, type GeneralProblem, HEAT_STORE, type StoreLimits } from "../../../model/records/problem.js";
import { type Dispatcher, INFEASIBLE } from "../general/dispatch.js";
import type { Side } from "../general/meter.js";
// What a slot saves against the change in one store's level. It is straight between a few flows, so only those are
// dispatched: where the meter, the units or the store itself meet a limit.
import { clamp } from "../savings.js";

const MOST_POINTS = 14;

/** The change in level, in kWh, from this flow out of the store. */
export function changeFrom(store: StoreLimits, flow: number, hours: number): number {
  return flow > 0 ? (-hours * flow) / store.dischargeEfficiency : -hours * flow * store.chargeEfficiency;
}

export function flowFor(store: StoreLimits, change: number, hours: number): number {
  return change < 0 ? (-change * store.dischargeEfficiency) / hours : 0 - change / (hours * store.chargeEfficiency);
}

/** The most that a store at this level can take in a slot, in kW. */
export function roomInStore(problem: GeneralProblem, s: number, level: number): number {
  const store = problem.limits.stores[s];
  return Math.min(store.chargeKw, (store.capacity - level * store.kept) / (problem.slotHours * store.chargeEfficiency));
}

/** The flow nearest to 0 at which the store takes what the running units must make and the site cannot use. */
export function neededFlow(dispatcher: Dispatcher, s: number): number {
  if (s === HEAT_STORE && dispatcher.limits.dumpsHeat) return 0;
  let room = s === BATTERY ? dispatcher.meter.selling.to : dispatcher.slot.heat - dispatcher.noLoadHeat;
  for (let n = 0; n < dispatcher.makers; n++) room -= dispatcher.low[n] * (s === BATTERY ? 1 : dispatcher.recovery[n]);
  return clamp(room, -dispatcher.limits.stores[s].chargeKw, 0);
}

/** Near enough what the units would make if power were worth `price`. */
function outputAt(dispatcher: Dispatcher, price: number): number {
  let output = 0;
  let unmet = dispatcher.slot.heat - dispatcher.noLoadHeat;
  for (let n = 0; n < dispatcher.makers; n++) {
    const made = dispatcher.costs[n] < price ? dispatcher.high[n] : dispatcher.low[n];
    output += made;
    unmet -= made * dispatcher.recovery[n];
  }
  for (let n = 0; n < dispatcher.makers && unmet > 0; n++) {
    const recovery = dispatcher.recovery[n];
    if (dispatcher.costs[n] < price || dispatcher.costs[n] - recovery * dispatcher.slot.heatPrice >= price) continue;
    const made = Math.min(dispatcher.high[n] - dispatcher.low[n], unmet / recovery);
    output += made;
    unmet -= made * recovery;
  }
  return output;
}

export class Curve {
  /** Points in order of rising change. There are none if no flow is feasible. */
  count = 0;
  readonly changes = new Float64Array(MOST_POINTS);
  readonly gains = new Float64Array(MOST_POINTS);
  /** On a grid of levels, the gain of each whole number of steps: from the most up, through 0, to the most down. */
  readonly stepGains: Float64Array;
  #least = 0;
  #most = 0;
  /** The units' heat and worth with heat at its full price, and at none. `bracketed` says that these two tell all. */
  #warmHeat = 0;
  #warmWorth = 0;
  #coldHeat = 0;
  #coldWorth = 0;
  #bracketed = false;

  constructor(levels: number) {
    this.stepGains = new Float64Array(2 * levels);
  }

  /** For store `s`, while the other has the flow `other`. `offset` is added to every gain. */
  trace(dispatcher: Dispatcher, s: number, other: number, offset: number): void {
    const store = dispatcher.limits.stores[s];
    const hours = dispatcher.slot.hours;
    this.count = 0;
    if (s === BATTERY) this.#listPowerFlows(dispatcher);
    else this.#listHeatFlows(dispatcher, other);
    let kept = 0;
    for (let k = 0; k < this.count; k++) {
      const flow = this.changes[k];
      const saved = s === BATTERY ? dispatcher.dispatch(flow, other) : this.#savedWithHeat(dispatcher, other, flow);
      if (saved === INFEASIBLE) continue;
      this.changes[kept] = changeFrom(store, flow, hours);
      this.gains[kept++] = (flow > 0 ? saved - store.wearCost * flow : saved) * hours + offset;
    }
    this.count = kept;
  }

  /** `change` must lie within the points. */
  gainAt(change: number): number {
    let k = 0;
    while (k + 1 < this.count && this.changes[k + 1] <= change) k++;
    if (k + 1 === this.count) return this.gains[k];
    return (
      this.gains[k] +
      ((this.gains[k + 1] - this.gains[k]) * (change - this.changes[k])) / (this.changes[k + 1] - this.changes[k])
    );
  }

  /** The greatest change among those that gain most. */
  lastPeak(): number {
    let peak = 0;
    for (let k = 1; k < this.count; k++)
      if (this.gains[k] >= this.gains[peak] - 1e-12 * Math.abs(this.gains[peak])) peak = k;
    return this.changes[peak];
  }

  /** The most that a change from `least` to `most` gains, if each kWh of it above `free` earns `worth` too. */
  mostWith(least: number, most: number, free: number, worth: number): number {
    let best = INFEASIBLE;
    for (let k = 0; k <= this.count && this.count > 0; k++) {
      const point = k < this.count ? this.changes[k] : clamp(free, this.changes[0], this.changes[k - 1]);
      const change = clamp(point, least, most);
      const gain = this.gainAt(change) + (change > free ? worth * (change - free) : 0);
      if (gain > best) best = gain;
    }
    return best;
  }

  /** Fills `stepGains`, for steps of `stepKwh`. */
  tabulate(levels: number, stepKwh: number): void {
    let i = 2 * levels - 2;
    let change = (1 - levels) * stepKwh;
    for (let k = 0; k < this.count; k++) {
      const end = this.changes[k];
      const slope = k > 0 ? (this.gains[k] - this.gains[k - 1]) / (end - this.changes[k - 1]) : 0;
      for (; i >= 0 && change <= end; change = (levels - 1 - --i) * stepKwh)
        this.stepGains[i] = k > 0 || change === end ? this.gains[k] + slope * (change - end) : INFEASIBLE;
    }
    for (; i >= 0; i--) this.stepGains[i] = INFEASIBLE;
  }

  #listPowerFlows(dispatcher: Dispatcher): void {
    const store = dispatcher.limits.stores[BATTERY];
    const meter = dispatcher.meter;
    this.#least = Math.max(-store.chargeKw, meter.buying.from - outputAt(dispatcher, Infinity));
    this.#most = Math.min(store.dischargeKw, meter.selling.to - outputAt(dispatcher, -Infinity));
    if (this.#most < -store.chargeKw) return;
    this.#list(0);
    this.#list(this.#least);
    this.#list(this.#most);
    this.#listBends(dispatcher, meter.buying);
    if (meter.selling !== meter.buying) this.#listBends(dispatcher, meter.selling);
  }

  /** While supply rests at the end of a segment, the battery trades against the units' output. */
  #listBends(dispatcher: Dispatcher, side: Side): void {
    for (let k = 0; k < side.count; k++) {
      const before = side.prices[k];
      const after = k + 1 < side.count ? side.prices[k + 1] : -Infinity;
      this.#list(side.ends[k] - outputAt(dispatcher, before));
      this.#list(side.ends[k] - outputAt(dispatcher, after));
      for (let n = 0; n < dispatcher.makers; n++) {
        const cost = dispatcher.costs[n];
        if (dispatcher.high[n] > 0 && cost < before && cost > after)
          this.#list(side.ends[k] - outputAt(dispatcher, cost));
      }
    }
  }

  #listHeatFlows(dispatcher: Dispatcher, battery: number): void {
    const limits = dispatcher.limits;
    const meter = dispatcher.meter;
    const demand = dispatcher.slot.heat;
    this.#least = -limits.stores[HEAT_STORE].chargeKw;
    this.#most = Math.min(limits.stores[HEAT_STORE].dischargeKw, demand);
    this.#list(0);
    for (let side = meter.buying; ; side = meter.selling) {
      const warm = dispatcher.loadingAt(side, battery, dispatcher.slot.heatPrice);
      this.#warmHeat = warm.heat;
      this.#warmWorth = warm.worth;
      this.#bracketed = !!limits.dumpsHeat && meter.selling === meter.buying && dispatcher.takes(warm.supply);
      const cold = warm.heat > dispatcher.noLoadHeat ? dispatcher.loadingAt(side, battery, 0) : warm;
      this.#coldHeat = cold.heat;
      this.#coldWorth = cold.worth;
      this.#list(demand - this.#warmHeat);
      if (this.#coldHeat !== this.#warmHeat) this.#list(demand - this.#coldHeat);
      // Storing heat while the boiler runs can pay only if heat gets dearer.
      if (limits.heatPriceVaries) this.#list(-this.#warmHeat);
      if (side === meter.selling) break;
    }
    if (!limits.dumpsHeat) this.#list(neededFlow(dispatcher, HEAT_STORE));
  }

  /** What `dispatch` gives, mostly without its search. */
  #savedWithHeat(dispatcher: Dispatcher, battery: number, flow: number): number {
    if (!this.#bracketed) return dispatcher.dispatch(battery, flow);
    const demand = dispatcher.slot.heat;
    const heatPrice = dispatcher.slot.heatPrice;
    if (flow <= demand - this.#warmHeat) return this.#warmWorth + heatPrice * (this.#warmHeat + flow);
    if (flow >= demand - this.#coldHeat) return this.#coldWorth + heatPrice * demand;
    if (dispatcher.makers > 1 || dispatcher.meter.buying.count > 1) return dispatcher.dispatch(battery, flow);
    const share = (demand - flow - this.#coldHeat) / (this.#warmHeat - this.#coldHeat);
    return this.#coldWorth + share * (this.#warmWorth - this.#coldWorth) + heatPrice * demand;
  }

  /** Until they are dispatched, `changes` holds the flows, in falling order. */
  #list(wanted: number): void {
    const flow = clamp(wanted, this.#least, this.#most);
    const flows = this.changes;
    const near = 1e-12 * (this.#most - this.#least);
    let at = 0;
    while (at < this.count && flows[at] > flow + near) at++;
    if (this.count === MOST_POINTS || (at < this.count && flows[at] >= flow - near)) return;
    for (let k = this.count++; k > at; k--) flows[k] = flows[k - 1];
    flows[at] = flow;
  }
}
