// Forecast δ of the paper's units in ticks, a small fixed part of the money. It is worked out in single precision,
// four runs to a vector, and `slack` bounds what that and the rounding can add up to along a window.

import { Job } from "../job.js";
import { Doubles, Ints, ints } from "../target/arrays.js";
import { held } from "../target/lanes.js";
import { clamp } from "../target/numbers.js";
import { Forecasts } from "./forecasts.js";
import { LANES } from "./lanes.js";

/** The most ticks in one δ, and in a whole walk. */
const MOST_IN_SLOT = (1 << 22) as f64;
const MOST_IN_WALK = (1 << 29) as f64;
/** The relative error of one operation in single precision. */
const ROUNDING = 1 / ((1 << 24) as f64);
/** Adding 1.5 · 2²³ leaves the nearest whole number in the low bits. */
const TO_BITS: f32 = 12582912;

/** Whether the plant's numbers are far from the ends of single precision. */
export function fitsTicks(problem: Job): bool {
  for (let n = 0; n < problem.unitCount; n++) {
    const unit = problem.unit(n);
    if (unit.capacity < 1e-9 || unit.perHeat > 1e9 || max(unit.capacity, unit.heatBelow) > 1e15) return false;
  }
  return true;
}

function narrowRow(source: Doubles, target: Ints, count: i32): void {
  for (let i = 0; i < count; i += 4) {
    const low = f32x4.demote_f64x2_zero(source.pair(i));
    target.setQuad(i, i64x2.shuffle(low, f32x4.demote_f64x2_zero(source.pair(i + 2)), 0, 2));
  }
}

@unmanaged
export class Ticks {
  slack: i32 = 0;
  private perMoney: f64 = 0;
  private forecasts: Forecasts;
  /** Rings like those of the forecasts, and a row of zeros for slots past the window. */
  private demand: Ints;
  private demandSlots: Ints;
  private savings: Ints;
  private savingSlots: Ints;
  private nothing: Ints;
  private runningCosts: Ints;

  constructor(forecasts: Forecasts) {
    const length = forecasts.wrap + 1;
    this.forecasts = forecasts;
    this.demand = ints(length * 2 * LANES);
    this.demandSlots = ints(length);
    this.savings = ints(length * forecasts.problem.unitCount * LANES);
    this.savingSlots = ints(length * forecasts.problem.unitCount);
    this.nothing = ints(LANES);
    this.runningCosts = ints(forecasts.problem.unitCount);
    this.chooseScale(forecasts.problem);
    for (let n = 0; n < forecasts.problem.unitCount; n++)
      this.runningCosts[n] = this.of(forecasts.problem.unit(n).runningCost);
  }

  startBlock(): void {
    const length = this.forecasts.wrap + 1;
    memory.fill(changetype<usize>(this.demandSlots), 255, 4 * length);
    memory.fill(changetype<usize>(this.savingSlots), 255, 4 * length * this.forecasts.problem.unitCount);
  }

  of(money: f64): i32 {
    return nearest(clamp(money * this.perMoney, -2 * MOST_IN_WALK, 2 * MOST_IN_WALK)) as i32;
  }

  @inline row(n: i32, slot: i32, last: i32): Ints {
    if (slot > last) return this.nothing;
    const place = (slot & this.forecasts.wrap) * this.forecasts.problem.unitCount + n;
    const row = this.savings.from(place * LANES);
    if (this.savingSlots[place] !== slot) {
      this.savingSlots[place] = slot;
      this.fillLanes(n, slot, row);
    }
    return row;
  }

  private chooseScale(problem: Job): void {
    let price: f64 = 0;
    let heatPrice: f64 = 0;
    for (let t = 0; t < problem.slots; t++) {
      price = max(price, problem.measured.price[t]);
      heatPrice = max(heatPrice, abs(problem.heatPrice[t]));
    }
    let saving: f64 = 1e-15;
    let start: f64 = 0;
    let error: f64 = 0;
    for (let n = 0; n < problem.unitCount; n++) {
      const unit = problem.unit(n);
      const gain = (max(0 as f64, price - unit.energyCost) + unit.heatRecovery * heatPrice) * problem.slotHours;
      saving = max(saving, gain * unit.capacity + abs(unit.runningCost));
      start = max(start, unit.startupCost);
      // Demand and the layer's bottom are rounded once each, and then come at most eight roundings of the layer's size.
      error = max(error, ROUNDING * gain * (3 * max(unit.below, unit.heatBelow * unit.perHeat) + 10 * unit.capacity));
    }
    const terms = problem.longestWindow() + 4;
    this.perMoney = min((0.99 * MOST_IN_SLOT) / saving, MOST_IN_WALK / (start + terms * saving));
    this.slack = ceil(min(terms * (1 + error * this.perMoney), MOST_IN_WALK)) as i32;
  }

  /** The formula of ../savings.ts. */
  private fillLanes(n: i32, slot: i32, row: Ints): void {
    const place = slot & this.forecasts.wrap;
    const residuals = this.demand.from(place * 2 * LANES);
    const heats = residuals.from(LANES);
    if (this.demandSlots[place] !== slot) {
      this.demandSlots[place] = slot;
      narrowRow(this.forecasts.demandRows(slot), residuals, 2 * LANES);
    }
    const problem = this.forecasts.problem;
    const unit = problem.unit(n);
    const margin = problem.measured.price[slot] - unit.energyCost;
    const heatValue = unit.heatRecovery * problem.heatPrice[slot];
    const perKw = problem.slotHours * this.perMoney;
    const zero = f32x4.splat(0);
    const powerGain = held(f32x4.splat(((margin > 0 ? margin : 0) * perKw) as f32));
    const heatGain = held(f32x4.splat((clamp(margin + heatValue, 0, heatValue) * perKw) as f32));
    const capacity = held(f32x4.splat(unit.capacity as f32));
    const below = held(f32x4.splat(unit.below as f32));
    const heatBelow = held(f32x4.splat(unit.heatBelow as f32));
    const perHeat = held(f32x4.splat(unit.perHeat as f32));
    const toBits = held(f32x4.splat(TO_BITS));
    const runningCost = held(i32x4.add(toBits, i32x4.splat(this.runningCosts[n])));
    for (let i = 0; i < LANES; i += 4) {
      const served = f32x4.pmin(f32x4.pmax(f32x4.sub(residuals.quad(i), below), zero), capacity);
      const heatLed = f32x4.pmin(f32x4.pmax(f32x4.mul(f32x4.sub(heats.quad(i), heatBelow), perHeat), zero), served);
      const gain = f32x4.add(f32x4.mul(powerGain, served), f32x4.mul(heatGain, heatLed));
      row.setQuad(i, i32x4.sub(f32x4.add(gain, toBits), runningCost));
    }
  }
}
