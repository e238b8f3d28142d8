// δ and Δ of one unit on its layer of demand. Lanes are two neighbouring slots.

import { Job, Layer } from "../job.js";
import { View } from "../records/problem.js";
import { Doubles } from "../target/arrays.js";
import { within } from "../target/lanes.js";

/** δ(t) for `count` slots from `from`. */
export function fillSavings(problem: Job, unit: Layer, view: View, from: i32, count: i32, savings: Doubles): void {
  const zero = f64x2.splat(0);
  const slotHours = f64x2.splat(problem.slotHours);
  const capacity = f64x2.splat(unit.capacity);
  const energyCost = f64x2.splat(unit.energyCost);
  const runningCost = f64x2.splat(unit.runningCost);
  const heatRecovery = f64x2.splat(unit.heatRecovery);
  const below = f64x2.splat(unit.below);
  const heatBelow = f64x2.splat(unit.heatBelow);
  const perHeat = f64x2.splat(unit.perHeat);
  const residual = view.residual.from(from);
  const heat = view.heat.from(from);
  const price = view.price.from(from);
  const heatPrice = problem.heatPrice.from(from);
  for (let t = 0; t < count; t += 2) {
    const margin = f64x2.sub(price.pair(t), energyCost);
    const heatValue = f64x2.mul(heatRecovery, heatPrice.pair(t));
    const powerGain = f64x2.mul(f64x2.pmax(margin, zero), slotHours);
    const heatGain = f64x2.mul(within(f64x2.add(margin, heatValue), zero, heatValue), slotHours);
    const served = within(f64x2.sub(residual.pair(t), below), zero, capacity);
    const heatLed = within(f64x2.mul(f64x2.sub(heat.pair(t), heatBelow), perHeat), zero, served);
    savings.setPair(t, f64x2.sub(f64x2.add(f64x2.mul(powerGain, served), f64x2.mul(heatGain, heatLed)), runningCost));
  }
}

/** Δ(t−1) + δ(t), unclamped, from Δ = `start`. Returns the last Δ. */
export function fillReach(savings: Doubles, count: i32, floor: f64, start: f64, reach: Doubles): f64 {
  // One lane would do, but only vectors have a branch-free clamp.
  const low = f64x2.splat(floor);
  const high = f64x2.splat(0);
  let level = f64x2.splat(start);
  for (let t = 0; t < count; t++) {
    const next = f64x2.add(level, savings.splat(t));
    reach.set(t, f64x2.extract_lane(next, 0));
    level = within(next, low, high);
  }
  return f64x2.extract_lane(level, 0);
}
