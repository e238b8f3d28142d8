// δ and Δ of one unit on its layer of demand.

import type { Problem, Unit, View } from "../../../assembly/records/problem.js";
import { clamp } from "../../../assembly/target/numbers.js";

/** The band of demand that a unit serves: what lies above the units before it. */
export interface Layer {
  unit: Unit;
  below: number;
  heatBelow: number;
  /** 1/η, or 0 without heat recovery. */
  perHeat: number;
}

/** One unit's series. */
export interface Track {
  slots: number;
  /** −β */
  floor: number;
  savings: Float64Array;
  reach: Float64Array;
  /** δ as forecast. */
  seen: Float64Array;
  /** Where present, `seen` is filled only on request: from `from` to at least `to`. It returns how far it got. */
  reveal?: (from: number, to: number) => number;
}

export function stackLayers(units: readonly Unit[]): Layer[] {
  let below = 0;
  let heatBelow = 0;
  return units.map((unit) => {
    const layer = { unit, below, heatBelow, perHeat: unit.heatRecovery > 0 ? 1 / unit.heatRecovery : 0 };
    below += unit.capacity;
    heatBelow += unit.heatRecovery * unit.capacity;
    return layer;
  });
}

/** δ(t): what running the unit saves in each slot. */
export function fillSavings(
  problem: Problem,
  layer: Layer,
  view: View,
  savings: Float64Array,
  from = 0,
  to = problem.slots,
): void {
  const { slotHours, heatPrice } = problem;
  const { unit, below, heatBelow, perHeat } = layer;
  const { capacity, energyCost, heatRecovery, runningCost } = unit;
  const { residual, heat, price } = view;
  for (let t = from; t < to; t++) {
    const margin = price[t] - energyCost;
    const heatValue = heatRecovery * heatPrice[t];
    const powerGain = (margin < 0 ? 0 : margin) * slotHours;
    const heatGain = clamp(margin + heatValue, 0, heatValue) * slotHours;
    const served = clamp(residual[t] - below, 0, capacity);
    const heatLed = clamp((heat[t] - heatBelow) * perHeat, 0, served);
    savings[t] = powerGain * served + heatGain * heatLed - runningCost;
  }
}

/** Δ(t−1) + δ(t). Δ(t) is this held between −β and 0; left unclamped, it tells floor from ceiling when β = 0 too. */
export function fillReach(
  savings: Float64Array,
  slots: number,
  floor: number,
  start: number,
  reach: Float64Array,
): void {
  let level = start;
  for (let t = 0; t < slots; t++) {
    reach[t] = level + savings[t];
    level = clamp(reach[t], floor, 0);
  }
}
