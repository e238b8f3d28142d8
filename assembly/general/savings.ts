// δ of general units, as src/kernels/ts/general/savings.ts explains it. Lanes are two slots, or two runs in one slot.
import { clampPair, Doubles } from "../memory";
import { Problem, View } from "../problem";
import { isOut } from "./limits";

/** What a kW is worth at one price, and what a kW whose heat is used adds to that. Both are 0 or more. */
export function gainOf(powerGain: v128, heatGain: v128, kw: v128, warm: v128): v128 {
  return f64x2.add(f64x2.mul(powerGain, kw), f64x2.mul(heatGain, warm));
}

export function lossOf(margin: v128, heatValue: v128, kw: v128, warm: v128): v128 {
  const zero = f64x2.splat(0);
  return f64x2.add(
    f64x2.mul(f64x2.pmin(f64x2.add(margin, heatValue), zero), warm),
    f64x2.mul(f64x2.pmin(margin, zero), f64x2.sub(kw, warm)),
  );
}

export function blockedSaving(problem: Problem, n: i32, t: i32): f64 {
  const unit = problem.unit(n);
  return -(
    unit.startupCost +
    abs(unit.runningCost + problem.limits.unit(n).noLoadFuel * problem.limits.fuelPrice[t] * problem.slotHours)
  );
}

@unmanaged
export class Stack {
  problem: Problem;
  count: i32;
  below: Doubles;
  heatBelow: Doubles;
  minBelow: Doubles;
  minHeatBelow: Doubles;
  /** 0 in service, and infinity in an outage, where no room is then enough. */
  outage: Doubles;

  constructor(problem: Problem, count: i32) {
    this.problem = problem;
    this.count = count;
    this.below = Doubles.create(count);
    this.heatBelow = Doubles.create(count);
    this.minBelow = Doubles.create(count);
    this.minHeatBelow = Doubles.create(count);
    this.outage = Doubles.create(count);
  }

  /** δ in every slot. Units must be added in turn. */
  addUnit(n: i32, view: View, savings: Doubles): void {
    const outages = this.problem.limits.unit(n).outages;
    for (let t = 0; t < this.count; t++) this.outage[t] = isOut(outages, t) ? Infinity : 0;
    this.add(n, view.residual, view.heat, view.price, 0, 1, savings);
  }

  /** Prices and outages are read from `slot` on, at `stride` slots for each element: 1 along time, and 0 across runs. */
  add(n: i32, residuals: Doubles, heats: Doubles, prices: Doubles, slot: i32, stride: i32, savings: Doubles): void {
    const problem = this.problem;
    const unit = problem.unit(n);
    const limits = problem.limits;
    const zero = f64x2.splat(0);
    const hours = f64x2.splat(problem.slotHours);
    const capacity = f64x2.splat(unit.capacity);
    const minOutput = f64x2.splat(limits.unit(n).minOutput);
    const noLoadHeat = f64x2.splat(limits.unit(n).noLoadHeat);
    const heatRecovery = f64x2.splat(unit.heatRecovery);
    const minHeat = f64x2.add(noLoadHeat, f64x2.mul(heatRecovery, minOutput));
    const exports = limits.exportLimit > 0;
    const exportLimit = f64x2.splat(limits.exportLimit);
    const isHeatLed = !limits.dumpsHeat && unit.heatRecovery > 0;
    const below = this.below;
    const heatBelow = this.heatBelow;
    const minBelow = this.minBelow;
    const minHeatBelow = this.minHeatBelow;
    let margin = zero;
    let exportMargin = zero;
    let heatPrice = zero;
    let running = zero;
    let outage = zero;
    let heatValue = zero;
    let powerGain = zero;
    let heatGain = zero;
    let blocked = zero;
    let mayLose = false;
    const dumpsHeat = limits.dumpsHeat;
    const heatsIdle = limits.unit(n).noLoadHeat > 0;
    const perHeat = f64x2.splat(unit.perHeat);
    const fullHeat = f64x2.add(noLoadHeat, f64x2.mul(heatRecovery, capacity));
    if (n === 0) this.empty();
    for (let i = 0, count = this.count; i < count; i += 2) {
      if (i === 0 || stride !== 0) {
        const t = slot + i;
        const fuelPrice = limits.fuelPrice.spread(t, stride);
        const cost = f64x2.add(f64x2.splat(unit.energyCost), f64x2.mul(f64x2.splat(limits.unit(n).fuelUse), fuelPrice));
        margin = f64x2.sub(prices.spread(t, stride), cost);
        exportMargin = f64x2.sub(limits.exportPrice.spread(t, stride), cost);
        heatPrice = problem.heatPrice.spread(t, stride);
        running = f64x2.add(
          f64x2.splat(unit.runningCost),
          f64x2.mul(f64x2.mul(f64x2.splat(limits.unit(n).noLoadFuel), fuelPrice), hours),
        );
        outage = this.outage.spread(i, stride);
        heatValue = f64x2.mul(heatRecovery, heatPrice);
        powerGain = f64x2.pmax(margin, zero);
        heatGain = clampPair(f64x2.add(margin, heatValue), zero, heatValue);
        blocked = f64x2.neg(f64x2.add(f64x2.splat(unit.startupCost), f64x2.abs(running)));
        mayLose = v128.any_true(f64x2.lt(f64x2.pmin(margin, f64x2.add(margin, heatValue)), zero));
      }
      const demand = f64x2.pmax(residuals.pair(i), zero);
      const needed = f64x2.add(minBelow.pair(i), minOutput);
      let usable = f64x2.le(f64x2.add(needed, outage), f64x2.add(demand, exportLimit));
      if (!dumpsHeat) {
        usable = v128.and(usable, f64x2.le(f64x2.add(minHeatBelow.pair(i), minHeat), heats.pair(i)));
        minHeatBelow.setPair(i, f64x2.add(minHeatBelow.pair(i), v128.and(minHeat, usable)));
      }
      const heatLayer = f64x2.sub(heats.pair(i), heatBelow.pair(i));
      const heatLed = clampPair(f64x2.mul(f64x2.sub(heatLayer, noLoadHeat), perHeat), zero, capacity);
      let most = capacity;
      if (isHeatLed) most = f64x2.pmax(heatLed, minOutput);
      const layer = f64x2.sub(residuals.pair(i), below.pair(i));
      const served = clampPair(layer, zero, most);
      const servedWarm = f64x2.pmin(heatLed, served);
      let gain = inline.always(gainOf(powerGain, heatGain, served, servedWarm));
      if (exports) {
        const sold = f64x2.sub(clampPair(f64x2.add(layer, exportLimit), zero, most), served);
        const forcedOut = clampPair(f64x2.sub(needed, demand), zero, minOutput);
        const forcedIn = f64x2.sub(minOutput, forcedOut);
        const lossIn = inline.always(lossOf(margin, heatValue, forcedIn, f64x2.pmin(heatLed, forcedIn)));
        const lossOut = inline.always(
          lossOf(exportMargin, heatValue, forcedOut, clampPair(f64x2.sub(heatLed, forcedIn), zero, forcedOut)),
        );
        const lossToSell = f64x2.pmin(
          f64x2.sub(inline.always(lossOf(margin, heatValue, served, servedWarm)), lossIn),
          zero,
        );
        const selling = inline.always(
          gainOf(
            f64x2.pmax(exportMargin, zero),
            clampPair(f64x2.add(exportMargin, heatValue), zero, heatValue),
            sold,
            clampPair(f64x2.sub(heatLed, served), zero, sold),
          ),
        );
        const exported = v128.bitselect(
          selling,
          f64x2.pmax(f64x2.add(selling, lossToSell), zero),
          f64x2.gt(forcedOut, zero),
        );
        gain = f64x2.add(f64x2.add(gain, exported), f64x2.add(lossIn, lossOut));
      } else if (mayLose)
        gain = f64x2.add(gain, inline.always(lossOf(margin, heatValue, minOutput, f64x2.pmin(heatLed, minOutput))));
      if (heatsIdle) gain = f64x2.add(gain, f64x2.mul(heatPrice, clampPair(heatLayer, zero, noLoadHeat)));
      savings.setPair(i, v128.bitselect(f64x2.sub(f64x2.mul(gain, hours), running), blocked, usable));
      below.setPair(i, f64x2.add(below.pair(i), v128.and(capacity, usable)));
      heatBelow.setPair(i, f64x2.add(heatBelow.pair(i), v128.and(fullHeat, usable)));
      minBelow.setPair(i, v128.bitselect(needed, minBelow.pair(i), usable));
    }
  }

  private empty(): void {
    const zero = f64x2.splat(0);
    for (let i = 0; i < this.count; i += 2) {
      this.below.setPair(i, zero);
      this.heatBelow.setPair(i, zero);
      this.minBelow.setPair(i, zero);
      this.minHeatBelow.setPair(i, zero);
    }
  }
}

/** The measured δ of every unit, one unit after another. Each has `slots + 1` places. */
export function allSavings(stack: Stack): Doubles {
  const problem = stack.problem;
  const savings = Doubles.create(problem.unitCount * (problem.slots + 1));
  for (let n = 0; n < problem.unitCount; n++) stack.addUnit(n, problem.measured, savings.from(n * (problem.slots + 1)));
  return savings;
}
