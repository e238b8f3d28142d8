// δ of general units, as src/kernels/ts/general/savings.ts explains it. Lanes are two slots, or two runs in one slot.
import { clampPair, Doubles } from "../memory";
import { Problem, View } from "../problem";

@unmanaged
export class Stack {
  problem: Problem;
  count: i32;
  below: Doubles;
  heatBelow: Doubles;
  minBelow: Doubles;
  /** 0 in service, and infinity in an outage, where no room is then enough. */
  outage: Doubles;

  constructor(problem: Problem, count: i32) {
    this.problem = problem;
    this.count = count;
    this.below = Doubles.create(count);
    this.heatBelow = Doubles.create(count);
    this.minBelow = Doubles.create(count);
    this.outage = Doubles.create(count);
  }

  /** δ in every slot. Units must be added in turn. */
  addUnit(n: i32, view: View, savings: Doubles): void {
    const limits = this.problem.limits.unit(n);
    for (let t = 0; t < this.count; t++)
      this.outage.set(t, limits.outageEnds > 0 && limits.slotsToOutage(t) === 0 ? Infinity : 0);
    this.add(n, view.residual, view.heat, view.price, 0, 1, savings);
  }

  /** Prices and outages are read from `slot` on, at `stride` slots for each element: 1 along time, and 0 across runs. */
  add(n: i32, residuals: Doubles, heats: Doubles, prices: Doubles, slot: i32, stride: i32, savings: Doubles): void {
    const problem = this.problem;
    const unit = problem.unit(n);
    const limits = problem.limits;
    const zero = f64x2.splat(0);
    const capacity = f64x2.splat(unit.capacity);
    const minOutput = f64x2.splat(limits.unit(n).minOutput);
    const exportLimit = f64x2.splat(limits.exportLimit);
    const heatRecovery = f64x2.splat(unit.heatRecovery);
    const below = this.below;
    const heatBelow = this.heatBelow;
    const minBelow = this.minBelow;
    let margin = zero;
    let exportMargin = zero;
    let heatValue = zero;
    let outage = zero;
    for (let i = 0; i < this.count; i += 2) {
      if (i === 0 || stride !== 0) {
        const t = slot + i;
        const fuel = f64x2.mul(f64x2.splat(limits.unit(n).fuelUse), limits.fuelPrice.spread(t, stride));
        const cost = f64x2.add(f64x2.splat(unit.energyCost), fuel);
        margin = f64x2.sub(prices.spread(t, stride), cost);
        exportMargin = f64x2.sub(limits.exportPrice.spread(t, stride), cost);
        heatValue = f64x2.mul(heatRecovery, problem.heatPrice.spread(t, stride));
        outage = this.outage.spread(i, stride);
      }
      if (n === 0) {
        below.setPair(i, zero);
        heatBelow.setPair(i, zero);
        minBelow.setPair(i, zero);
      }
      const residual = residuals.pair(i);
      const needed = f64x2.add(minBelow.pair(i), minOutput);
      const usable = f64x2.le(f64x2.add(needed, outage), f64x2.add(f64x2.pmax(residual, zero), exportLimit));
      const layer = f64x2.sub(residual, below.pair(i));
      const served = clampPair(layer, zero, capacity);
      const sold = f64x2.sub(clampPair(f64x2.add(layer, exportLimit), zero, capacity), served);
      const heatLed = clampPair(
        f64x2.mul(f64x2.sub(heats.pair(i), heatBelow.pair(i)), f64x2.splat(unit.perHeat)),
        zero,
        capacity,
      );
      const leastWarm = f64x2.pmin(heatLed, minOutput);
      const warmMargin = f64x2.add(margin, heatValue);
      const onSite = f64x2.add(
        f64x2.mul(f64x2.pmax(margin, zero), served),
        f64x2.mul(clampPair(warmMargin, zero, heatValue), f64x2.pmin(heatLed, served)),
      );
      const exported = f64x2.add(
        f64x2.mul(f64x2.pmax(exportMargin, zero), sold),
        f64x2.mul(
          clampPair(f64x2.add(exportMargin, heatValue), zero, heatValue),
          clampPair(f64x2.sub(heatLed, served), zero, sold),
        ),
      );
      const forced = f64x2.add(
        f64x2.mul(f64x2.pmin(warmMargin, zero), leastWarm),
        f64x2.mul(f64x2.pmin(margin, zero), f64x2.sub(minOutput, leastWarm)),
      );
      const gain = f64x2.mul(f64x2.add(f64x2.add(onSite, exported), forced), f64x2.splat(problem.slotHours));
      const blocked = f64x2.splat(-(unit.startupCost + unit.runningCost));
      savings.setPair(i, v128.bitselect(f64x2.sub(gain, f64x2.splat(unit.runningCost)), blocked, usable));
      below.setPair(i, f64x2.add(below.pair(i), v128.and(capacity, usable)));
      heatBelow.setPair(i, f64x2.add(heatBelow.pair(i), v128.and(f64x2.mul(heatRecovery, capacity), usable)));
      minBelow.setPair(i, v128.bitselect(needed, minBelow.pair(i), usable));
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
