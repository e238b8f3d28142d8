// Forecast demand and δ for a block of runs, in rings one window long that stay in the cache. A row is computed when a
// scan first reads it, and then serves every strategy.

import { hasError, HEAT, LOAD, PRICE, RENEWABLE, SERIES_COUNT } from "../forecaster.js";
import { Stack } from "../general/savings.js";
import { Job } from "../job.js";
import { isOut } from "../records/limits.js";
import { Noise } from "../records/noise.js";
import { Doubles, doubles, Ints, ints } from "../target/arrays.js";
import { held, within } from "../target/lanes.js";
import { Errors } from "./errors.js";
import { LANES, leastOf } from "./lanes.js";
import { isPlain, PlainStack } from "./plain-stack.js";

@unmanaged
export class Forecasts {
  problem: Job;
  errors: Errors;
  /** The length of a ring, less one. */
  wrap: i32;
  /** A residual row and a heat row for each place in the ring. */
  demand: Doubles;
  demandSlots: Ints;
  /** Where prices have errors: a row of grid prices and one of export prices for each place in the ring. */
  prices: Doubles;
  pricesVary: bool;
  /** Scratch. */
  loads: Doubles = doubles(LANES);
  /** Only for a general plant. */
  leastDemands: Doubles;
  /** A row for each unit, for each place in the ring. */
  savings: Doubles;
  savingSlots: Ints;
  /** With persistence, the last slot drawn. */
  drawn: i32 = 0;
  /** A general plant has the one, or else a stack for each place in the ring. */
  plainStack: PlainStack | null;
  stacks: Ints;
  general: bool;

  constructor(problem: Job, noise: Noise) {
    const window = problem.longestWindow();
    const length = window <= 1 ? 1 : 1 << (32 - clz(window - 1));
    this.problem = problem;
    this.errors = new Errors(noise);
    const general = changetype<usize>(problem.limits) !== 0;
    const stacks = ints(length);
    const pricesVary = hasError(noise, PRICE);
    const plain = general && !pricesVary && isPlain(problem);
    this.plainStack = plain ? new PlainStack(problem) : null;
    for (let i = 0; general && !plain && i < length; i++) stacks.set(i, changetype<i32>(new Stack(problem, LANES)));
    this.general = general;
    this.pricesVary = pricesVary;
    this.prices = doubles(pricesVary ? length * 2 * LANES : 0);
    this.stacks = stacks;
    this.wrap = length - 1;
    this.demand = doubles(length * 2 * LANES);
    this.demandSlots = ints(length);
    this.leastDemands = doubles(length);
    this.savings = doubles(length * problem.unitCount * LANES);
    this.savingSlots = ints(length * problem.unitCount);
  }

  startBlock(firstRun: i32): void {
    this.errors.startBlock(firstRun);
    this.drawn = -1;
    memory.fill(changetype<usize>(this.demandSlots), 255, 4 * (this.wrap + 1));
    memory.fill(changetype<usize>(this.savingSlots), 255, 4 * (this.wrap + 1) * this.problem.unitCount);
  }

  /** Forecast δ of unit `n` in `slot`. */
  @inline savingsRow(n: i32, slot: i32): Doubles {
    const place = (slot & this.wrap) * this.problem.unitCount + n;
    const row = this.savings.from(place * LANES);
    if (this.savingSlots.at(place) !== slot) {
      this.savingSlots.set(place, slot);
      this.fillSavingsRow(n, slot, row);
    }
    return row;
  }

  /** The lowest forecast of any run, or 0. */
  @inline leastDemand(slot: i32): f64 {
    if (this.demandSlots.at(slot & this.wrap) !== slot) this.demandRows(slot);
    return this.leastDemands.at(slot & this.wrap);
  }

  /** The residual row, and after it the heat row. */
  demandRows(slot: i32): Doubles {
    if (this.demandSlots.at(slot & this.wrap) !== slot) {
      const noise = this.errors.noise;
      // Scans read their windows in order, so a slot that is passed over now is never read.
      for (let t = this.drawn + 1; t < slot && noise.persistence !== 0; t++) {
        for (let series = 0; series < SERIES_COUNT; series++) if (hasError(noise, series)) this.errors.pass(t, series);
      }
      this.fillDemand(slot);
      this.drawn = slot;
    }
    return this.demand.from((slot & this.wrap) * 2 * LANES);
  }

  private fillDemand(slot: i32): void {
    const noise = this.errors.noise;
    const residuals = this.demand.from((slot & this.wrap) * 2 * LANES);
    const heats = residuals.from(LANES);
    this.demandSlots.set(slot & this.wrap, slot);
    // A series without spread keeps whatever finite numbers its row holds: they are multiplied by zero.
    if (noise.renewableSpread > 0) this.errors.draw(slot, RENEWABLE, residuals);
    if (noise.heatSpread > 0) this.errors.draw(slot, HEAT, heats);
    const zero = f64x2.splat(0);
    const demand = noise.loadSpread > 0 ? zero : noise.load.splat(slot);
    const renewable = noise.renewable.splat(slot);
    const heat = this.problem.measured.heat.splat(slot);
    const capacity = held(f64x2.splat(noise.renewableCapacity));
    const renewableSpread = held(f64x2.splat(noise.renewableSpread));
    const heatSpread = held(f64x2.splat(noise.heatSpread));
    for (let i = 0; i < LANES; i += 2) {
      const seen = within(f64x2.add(renewable, f64x2.mul(residuals.pair(i), renewableSpread)), zero, capacity);
      residuals.setPair(i, f64x2.sub(demand, seen));
      heats.setPair(i, f64x2.pmax(f64x2.add(heat, f64x2.mul(heats.pair(i), heatSpread)), zero));
    }
    if (noise.loadSpread > 0) this.addLoads(slot, residuals);
    if (this.pricesVary) this.fillPrices(slot);
    if (this.general) this.leastDemands.set(slot & this.wrap, max(0 as f64, leastOf(residuals)));
  }

  private addLoads(slot: i32, residuals: Doubles): void {
    const loads = this.loads;
    this.errors.draw(slot, LOAD, loads);
    const load = this.errors.noise.load.splat(slot);
    const spread = held(f64x2.splat(this.errors.noise.loadSpread));
    for (let i = 0; i < LANES; i += 2) {
      const seen = f64x2.pmax(f64x2.add(load, f64x2.mul(loads.pair(i), spread)), f64x2.splat(0));
      residuals.setPair(i, f64x2.add(seen, residuals.pair(i)));
    }
  }

  private priceRows(slot: i32): Doubles {
    return this.prices.from((slot & this.wrap) * 2 * LANES);
  }

  private fillPrices(slot: i32): void {
    const noise = this.errors.noise;
    const prices = this.priceRows(slot);
    this.errors.draw(slot, PRICE, prices);
    const price = this.problem.measured.price.splat(slot);
    const exportPrice = noise.exportPrice.splat(slot);
    const spread = noise.priceSpreads.splat(slot);
    for (let i = 0; i < LANES; i += 2) {
      const error = f64x2.mul(prices.pair(i), spread);
      prices.setPair(i, f64x2.add(price, error));
      prices.setPair(LANES + i, f64x2.add(exportPrice, error));
    }
  }

  /** A general unit's layer depends on those below it, so they come first. */
  private fillStackedRow(n: i32, slot: i32, row: Doubles): void {
    const lower = (slot & this.wrap) * this.problem.unitCount + n - 1;
    if (n > 0 && this.savingSlots.at(lower) !== slot) {
      this.savingSlots.set(lower, slot);
      this.fillStackedRow(n - 1, slot, this.savings.from(lower * LANES));
    }
    const residuals = this.demandRows(slot);
    const problem = this.problem;
    const stack = changetype<Stack>(this.stacks.at(slot & this.wrap));
    stack.outage.set(0, isOut(problem.limits.units[n].outages, slot) ? Infinity : 0);
    const prices = this.pricesVary ? this.priceRows(slot) : problem.measured.price.from(slot);
    const exportPrices = this.pricesVary ? prices.from(LANES) : problem.limits.exportPrice.from(slot);
    stack.priceStride = this.pricesVary ? 1 : 0;
    stack.add(n, residuals, residuals.from(LANES), prices, exportPrices, slot, 0, row);
  }

  /** The formula of ../savings.ts, with the prices taken out of the loop where all runs see the same. */
  fillSavingsRow(n: i32, slot: i32, row: Doubles): void {
    const plainStack = this.plainStack;
    if (plainStack) return plainStack.fill(n, slot, this.demandRows(slot), this.leastDemand(slot), row);
    if (this.general) return this.fillStackedRow(n, slot, row);
    const residuals = this.demandRows(slot);
    const heats = residuals.from(LANES);
    const problem = this.problem;
    const unit = problem.unit(n);
    const zero = f64x2.splat(0);
    const slotHours = f64x2.splat(problem.slotHours);
    const heatValue = f64x2.splat(unit.heatRecovery * problem.heatPrice.at(slot));
    const capacity = held(f64x2.splat(unit.capacity));
    const runningCost = held(f64x2.splat(unit.runningCost));
    const below = held(f64x2.splat(unit.below));
    const heatBelow = held(f64x2.splat(unit.heatBelow));
    const perHeat = held(f64x2.splat(unit.perHeat));
    const prices = this.pricesVary ? this.priceRows(slot) : problem.measured.price.from(slot);
    const each = this.pricesVary ? 2 : LANES;
    for (let from = 0; from < LANES; from += each) {
      const margin = f64x2.sub(each === 2 ? prices.pair(from) : prices.splat(0), f64x2.splat(unit.energyCost));
      const powerGain = held(f64x2.mul(f64x2.pmax(margin, zero), slotHours));
      const heatGain = held(f64x2.mul(within(f64x2.add(margin, heatValue), zero, heatValue), slotHours));
      for (let i = from; i < from + each; i += 2) {
        const served = within(f64x2.sub(residuals.pair(i), below), zero, capacity);
        const heatLed = within(f64x2.mul(f64x2.sub(heats.pair(i), heatBelow), perHeat), zero, served);
        row.setPair(i, f64x2.sub(f64x2.add(f64x2.mul(powerGain, served), f64x2.mul(heatGain, heatLed)), runningCost));
      }
    }
  }
}
