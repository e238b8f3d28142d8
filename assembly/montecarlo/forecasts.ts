import { slotsToOutage } from "../general/limits";
import { Stack } from "../general/savings";
// Forecast demand and δ for a block of runs, in rings one window long that stay in the cache. A row is computed when a
// scan first reads it, and then serves every strategy.
import { allocate, clampPair, Doubles, Ints } from "../memory";
import { Problem, View } from "../problem";
import { Errors, HEAT, Noise, RENEWABLE } from "./errors";
import { LANES } from "./lanes";

/** What the policies would see if every slot had these errors. */
export function extremeView(problem: Problem, noise: Noise, renewableError: f64, heatError: f64): View {
  const view = changetype<View>(allocate(offsetof<View>()));
  view.residual = Doubles.create(problem.slots);
  view.heat = Doubles.create(problem.slots);
  view.price = problem.measured.price;
  const zero = f64x2.splat(0);
  const capacity = f64x2.splat(noise.renewableCapacity);
  const renewableShift = f64x2.splat(renewableError * noise.renewableSpread);
  const heatShift = f64x2.splat(heatError * noise.heatSpread);
  for (let t = 0; t < problem.slots; t += 2) {
    const renewable = clampPair(f64x2.add(noise.renewable.pair(t), renewableShift), zero, capacity);
    view.residual.setPair(t, f64x2.sub(noise.load.pair(t), renewable));
    view.heat.setPair(t, f64x2.pmax(f64x2.add(problem.measured.heat.pair(t), heatShift), zero));
  }
  return view;
}

@unmanaged
export class Forecasts {
  problem: Problem;
  errors: Errors;
  /** The length of a ring, less one. */
  wrap: i32;
  /** A residual row and a heat row for each place in the ring. */
  demand: Doubles;
  demandSlots: Ints;
  /** A row for each unit, for each place in the ring. */
  savings: Doubles;
  savingSlots: Ints;
  /** With persistence, the last slot drawn. */
  drawn: i32;
  /** Only for a general plant. */
  stack: Stack | null;

  constructor(problem: Problem, noise: Noise) {
    const window = problem.longestWindow();
    const length = window <= 1 ? 1 : 1 << (32 - clz(window - 1));
    this.problem = problem;
    this.errors = new Errors(noise);
    this.stack = changetype<usize>(problem.limits) === 0 ? null : new Stack(problem, LANES);
    this.wrap = length - 1;
    this.demand = Doubles.create(length * 2 * LANES);
    this.demandSlots = Ints.create(length);
    this.savings = Doubles.create(length * problem.unitCount * LANES);
    this.savingSlots = Ints.create(length * problem.unitCount);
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

  private demandRows(slot: i32): Doubles {
    if (this.demandSlots.at(slot & this.wrap) !== slot) {
      for (let t = this.errors.noise.persistence === 0 ? slot : this.drawn + 1; t <= slot; t++) this.fillDemand(t);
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
    const demand = noise.load.splat(slot);
    const renewable = noise.renewable.splat(slot);
    const heat = this.problem.measured.heat.splat(slot);
    const capacity = f64x2.splat(noise.renewableCapacity);
    const renewableSpread = f64x2.splat(noise.renewableSpread);
    const heatSpread = f64x2.splat(noise.heatSpread);
    for (let i = 0; i < LANES; i += 2) {
      const seen = clampPair(f64x2.add(renewable, f64x2.mul(residuals.pair(i), renewableSpread)), zero, capacity);
      residuals.setPair(i, f64x2.sub(demand, seen));
      heats.setPair(i, f64x2.pmax(f64x2.add(heat, f64x2.mul(heats.pair(i), heatSpread)), zero));
    }
  }

  /** A general unit's layer depends on those below it, so all are computed together. */
  fillStackedRows(slot: i32): void {
    const residuals = this.demandRows(slot);
    const problem = this.problem;
    const stack = changetype<Stack>(this.stack);
    for (let n = 0; n < problem.unitCount; n++) {
      const place = (slot & this.wrap) * problem.unitCount + n;
      this.savingSlots.set(place, slot);
      stack.outage.set(0, slotsToOutage(problem.limits.unit(n).outages, slot) === 0 ? Infinity : 0);
      stack.add(n, residuals, residuals.from(LANES), problem.measured.price, slot, 0, this.savings.from(place * LANES));
    }
  }

  /** The formula of ../savings.ts, with the prices taken out of the loop. */
  fillSavingsRow(n: i32, slot: i32, row: Doubles): void {
    if (this.stack) return this.fillStackedRows(slot);
    const residuals = this.demandRows(slot);
    const heats = residuals.from(LANES);
    const problem = this.problem;
    const unit = problem.unit(n);
    const zero = f64x2.splat(0);
    const slotHours = f64x2.splat(problem.slotHours);
    const margin = f64x2.splat(problem.measured.price.at(slot) - unit.energyCost);
    const heatValue = f64x2.splat(unit.heatRecovery * problem.heatPrice.at(slot));
    const powerGain = f64x2.mul(f64x2.pmax(margin, zero), slotHours);
    const heatGain = f64x2.mul(clampPair(f64x2.add(margin, heatValue), zero, heatValue), slotHours);
    const capacity = f64x2.splat(unit.capacity);
    const runningCost = f64x2.splat(unit.runningCost);
    const below = f64x2.splat(unit.below);
    const heatBelow = f64x2.splat(unit.heatBelow);
    const perHeat = f64x2.splat(unit.perHeat);
    for (let i = 0; i < LANES; i += 2) {
      const served = clampPair(f64x2.sub(residuals.pair(i), below), zero, capacity);
      const heatLed = clampPair(f64x2.mul(f64x2.sub(heats.pair(i), heatBelow), perHeat), zero, served);
      row.setPair(i, f64x2.sub(f64x2.add(f64x2.mul(powerGain, served), f64x2.mul(heatGain, heatLed)), runningCost));
    }
  }
}
