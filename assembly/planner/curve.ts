// What a slot saves against the change in one store's level. It is straight between a few flows, so only those are
// dispatched: where the meter, the units or the store itself meet a limit.

import { Dispatcher, INFEASIBLE } from "../general/dispatch.js";
import { Side } from "../general/meter.js";
import { BATTERY, HEAT_STORE, StoreLimits } from "../records/limits.js";
import { GeneralProblem } from "../records/problem.js";
import { type Doubles, doubles, type Ints, ints } from "../target/arrays.js";
import { abs, ceil, clamp, floor, max, min, toInt } from "../target/numbers.js";
import { fillRow } from "../target/rows.js";

const MOST_POINTS = 14;

/** The change in level, in kWh, from this flow out of the store. */
export function changeFrom(store: StoreLimits, flow: f64, hours: f64): f64 {
  return flow > 0 ? (-hours * flow) / store.dischargeEfficiency : -hours * flow * store.chargeEfficiency;
}

export function flowFor(store: StoreLimits, change: f64, hours: f64): f64 {
  return change < 0 ? (-change * store.dischargeEfficiency) / hours : 0 - change / (hours * store.chargeEfficiency);
}

/** The most that a store at this level can take in a slot, in kW. */
export function roomInStore(problem: GeneralProblem, s: i32, level: f64): f64 {
  const store = problem.limits.stores[s];
  return min(store.chargeKw, (store.capacity - level * store.kept) / (problem.slotHours * store.chargeEfficiency));
}

/** The flow nearest to 0 at which the store takes what the running units must make and the site cannot use. */
export function neededFlow(dispatcher: Dispatcher, s: i32): f64 {
  if (s === HEAT_STORE && dispatcher.limits.dumpsHeat) return 0;
  let room = s === BATTERY ? dispatcher.meter.selling.to : dispatcher.slot.heat - dispatcher.noLoadHeat;
  for (let n = 0; n < dispatcher.makers; n++) room -= dispatcher.low[n] * (s === BATTERY ? 1 : dispatcher.recovery[n]);
  return clamp(room, -dispatcher.limits.stores[s].chargeKw, 0);
}

/** Near enough what the units would make if power were worth `price`. */
function outputAt(dispatcher: Dispatcher, price: f64): f64 {
  let output: f64 = 0;
  let unmet = dispatcher.slot.heat - dispatcher.noLoadHeat;
  for (let n = 0; n < dispatcher.makers; n++) {
    const made = dispatcher.costs[n] < price ? dispatcher.high[n] : dispatcher.low[n];
    output += made;
    unmet -= made * dispatcher.recovery[n];
  }
  for (let n = 0; n < dispatcher.makers && unmet > 0; n++) {
    const recovery = dispatcher.recovery[n];
    if (dispatcher.costs[n] < price || dispatcher.costs[n] - recovery * dispatcher.slot.heatPrice >= price) continue;
    const made = min(dispatcher.high[n] - dispatcher.low[n], unmet / recovery);
    output += made;
    unmet -= made * recovery;
  }
  return output;
}

export class Curve {
  /** Points in order of rising change. There are none if no flow is feasible. */
  count: i32 = 0;
  readonly changes: Doubles = doubles(MOST_POINTS);
  readonly gains: Doubles = doubles(MOST_POINTS);
  /** On a grid of levels, the gain of each whole number of steps: from the most up, through 0, to the most down. */
  readonly stepGains: Doubles;
  /** The points that stay on the grid: the whole steps below and above each, and then their shares and its gain. */
  bendCount: i32 = 0;
  readonly offsets: Ints = ints(2 * MOST_POINTS);
  readonly shares: Doubles = doubles(3 * MOST_POINTS);
  private least: f64 = 0;
  private most: f64 = 0;
  /** The units' heat and worth with heat at its full price, and at none. `bracketed` says that these two tell all. */
  private warmHeat: f64 = 0;
  private warmWorth: f64 = 0;
  private coldHeat: f64 = 0;
  private coldWorth: f64 = 0;
  private bracketed: bool = false;

  constructor(levels: i32) {
    this.stepGains = doubles(2 * levels);
  }

  /** For store `s`, while the other has the flow `other`. `offset` is added to every gain. */
  trace(dispatcher: Dispatcher, s: i32, other: f64, offset: f64): void {
    const store = dispatcher.limits.stores[s];
    const hours = dispatcher.slot.hours;
    this.count = 0;
    if (s === BATTERY) this.listPowerFlows(dispatcher);
    else this.listHeatFlows(dispatcher, other);
    let kept = 0;
    for (let k = 0; k < this.count; k++) {
      const flow = this.changes[k];
      const saved = s === BATTERY ? dispatcher.dispatch(flow, other) : this.savedWithHeat(dispatcher, other, flow);
      if (saved === INFEASIBLE) continue;
      const change = changeFrom(store, flow, hours);
      const gain = (flow > 0 ? saved - store.wearCost * flow : saved) * hours + offset;
      if (kept > 1 && this.changes[kept - 1] !== 0 && this.isInLine(kept - 1, change, gain)) kept--;
      this.changes[kept] = change;
      this.gains[kept++] = gain;
    }
    this.count = kept;
  }

  /** `change` must lie within the points. */
  gainAt(change: f64): f64 {
    let k = 0;
    while (k + 1 < this.count && this.changes[k + 1] <= change) k++;
    if (k + 1 === this.count) return this.gains[k];
    return (
      this.gains[k] +
      ((this.gains[k + 1] - this.gains[k]) * (change - this.changes[k])) / (this.changes[k + 1] - this.changes[k])
    );
  }

  /** The greatest change among those that gain most. */
  lastPeak(): f64 {
    let peak = 0;
    for (let k = 1; k < this.count; k++)
      if (this.gains[k] >= this.gains[peak] - 1e-12 * abs(this.gains[peak])) peak = k;
    return this.changes[peak];
  }

  /** The most that a change from `least` to `most` gains, if each kWh of it above `free` earns `worth` too. */
  mostWith(least: f64, most: f64, free: f64, worth: f64): f64 {
    let best = INFEASIBLE;
    for (let k = 0; k <= this.count && this.count > 0; k++) {
      const point = k < this.count ? this.changes[k] : clamp(free, this.changes[0], this.changes[k - 1]);
      const change = clamp(point, least, most);
      const gain = this.gainAt(change) + (change > free ? worth * (change - free) : 0);
      if (gain > best) best = gain;
    }
    return best;
  }

  /** Fills `stepGains` and the bends, for a grid with `top` steps. */
  placeOnGrid(top: i32, stepsPerKwh: f64): void {
    const stepGains = this.stepGains;
    let bends = 0;
    let before: f64 = 0;
    let place = 2 * top;
    for (let k = 0; k < this.count; k++) {
      const steps = this.changes[k] * stepsPerKwh;
      const gain = this.gains[k];
      const below = floor(steps);
      const whole = toInt(below);
      // Places count down from the most steps up.
      const end = max(0, top - whole);
      if (k === 0)
        for (const first = top - toInt(ceil(steps)); place > first && place >= 0; place--)
          stepGains[place] = INFEASIBLE;
      if (place >= end) {
        const slope: f64 = k > 0 ? (gain - this.gains[k - 1]) / (steps - before) : 0;
        for (let value = gain + slope * (top - place - steps); place >= end; place--, value += slope)
          stepGains[place] = value;
      }
      before = steps;
      if (abs(steps) >= top) continue;
      this.offsets[2 * bends] = whole;
      this.offsets[2 * bends + 1] = steps === below ? whole : whole + 1;
      this.shares[3 * bends] = 1 - (steps - below);
      this.shares[3 * bends + 1] = steps - below;
      this.shares[3 * bends++ + 2] = gain;
    }
    fillRow(stepGains, 0, place + 1, INFEASIBLE);
    this.bendCount = bends;
  }

  /** Whether point `k` lies on the line from the point before it to this one. */
  private isInLine(k: i32, change: f64, gain: f64): bool {
    const near = (this.gains[k] - this.gains[k - 1]) * (change - this.changes[k]);
    const far = (gain - this.gains[k]) * (this.changes[k] - this.changes[k - 1]);
    return abs(near - far) <= 1e-9 * abs(far);
  }

  private listPowerFlows(dispatcher: Dispatcher): void {
    const store = dispatcher.limits.stores[BATTERY];
    const meter = dispatcher.meter;
    this.least = max(-store.chargeKw, meter.buying.from - outputAt(dispatcher, Infinity));
    this.most = min(store.dischargeKw, meter.selling.to - outputAt(dispatcher, -Infinity));
    if (this.most < -store.chargeKw) return;
    if (!dispatcher.limits.chargesFromGrid) {
      this.least = max(this.least, min(0, dispatcher.slot.residual - outputAt(dispatcher, Infinity)));
      // The least charge shuts out the grid.
      this.list(-1e-6 * store.chargeKw);
    }
    this.list(0);
    this.list(this.least);
    this.list(this.most);
    this.listBends(dispatcher, meter.buying);
    if (meter.selling !== meter.buying) this.listBends(dispatcher, meter.selling);
  }

  /** While supply rests at the end of a segment, the battery trades against the units' output. */
  private listBends(dispatcher: Dispatcher, side: Side): void {
    for (let k = 0; k < side.count; k++) {
      const before = side.prices[k];
      const after: f64 = k + 1 < side.count ? side.prices[k + 1] : -Infinity;
      this.list(side.ends[k] - outputAt(dispatcher, before));
      this.list(side.ends[k] - outputAt(dispatcher, after));
      for (let n = 0; n < dispatcher.makers; n++) {
        const cost = dispatcher.costs[n];
        if (dispatcher.high[n] > 0 && cost < before && cost > after)
          this.list(side.ends[k] - outputAt(dispatcher, cost));
      }
    }
  }

  private listHeatFlows(dispatcher: Dispatcher, battery: f64): void {
    const limits = dispatcher.limits;
    const meter = dispatcher.meter;
    const demand = dispatcher.slot.heat;
    this.least = -limits.stores[HEAT_STORE].chargeKw;
    this.most = min(limits.stores[HEAT_STORE].dischargeKw, demand);
    this.list(0);
    for (let side = meter.buying; ; side = meter.selling) {
      const warm = dispatcher.loadingAt(side, battery, dispatcher.slot.heatPrice);
      this.warmHeat = warm.heat;
      this.warmWorth = warm.worth;
      this.bracketed = limits.dumpsHeat && meter.selling === meter.buying && dispatcher.takes(warm.supply);
      const cold = warm.heat > dispatcher.noLoadHeat ? dispatcher.loadingAt(side, battery, 0) : warm;
      this.coldHeat = cold.heat;
      this.coldWorth = cold.worth;
      this.list(demand - this.warmHeat);
      if (this.coldHeat !== this.warmHeat) this.list(demand - this.coldHeat);
      // Storing heat while the boiler runs can pay only if heat gets dearer.
      if (limits.heatPriceVaries) this.list(-this.warmHeat);
      if (side === meter.selling) break;
    }
    if (!limits.dumpsHeat) this.list(neededFlow(dispatcher, HEAT_STORE));
  }

  /** What `dispatch` gives, mostly without its search. */
  private savedWithHeat(dispatcher: Dispatcher, battery: f64, flow: f64): f64 {
    if (!this.bracketed) return dispatcher.dispatch(battery, flow);
    const demand = dispatcher.slot.heat;
    const heatPrice = dispatcher.slot.heatPrice;
    if (flow <= demand - this.warmHeat) return this.warmWorth + heatPrice * (this.warmHeat + flow);
    if (flow >= demand - this.coldHeat) return this.coldWorth + heatPrice * demand;
    if (dispatcher.makers > 1 || dispatcher.meter.buying.count > 1) return dispatcher.dispatch(battery, flow);
    const share = (demand - flow - this.coldHeat) / (this.warmHeat - this.coldHeat);
    return this.coldWorth + share * (this.warmWorth - this.coldWorth) + heatPrice * demand;
  }

  /** Until they are dispatched, `changes` holds the flows, in falling order. */
  private list(wanted: f64): void {
    const flow = clamp(wanted, this.least, this.most);
    const flows = this.changes;
    const near = 1e-12 * (this.most - this.least);
    let at = 0;
    while (at < this.count && flows[at] > flow + near) at++;
    if (this.count === MOST_POINTS || (at < this.count && flows[at] >= flow - near)) return;
    for (let k = this.count++; k > at; k--) flows[k] = flows[k - 1];
    flows[at] = flow;
  }
}
