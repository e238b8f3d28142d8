// δ of general units. They are stacked in merit order, and one that cannot run in a slot leaves its layer to the next.
import type { GeneralProblem, View } from "../../../model/records/problem.js";
import { clamp } from "../savings.js";

/** In each slot, what the units so far take up. */
export class Stack {
  readonly #problem: GeneralProblem;
  readonly #below: Float64Array;
  readonly #heatBelow: Float64Array;
  readonly #minBelow: Float64Array;
  readonly #inService: Uint8Array;

  constructor(problem: GeneralProblem) {
    this.#problem = problem;
    this.#below = new Float64Array(problem.slots);
    this.#heatBelow = new Float64Array(problem.slots);
    this.#minBelow = new Float64Array(problem.slots);
    this.#inService = new Uint8Array(problem.slots);
  }

  /** Units must be added in turn. The first empties the stack. */
  addUnit(n: number, { residual, heat, price }: View, savings: Float64Array): void {
    const { slots, slotHours, heatPrice, limits } = this.#problem;
    const { capacity, energyCost, heatRecovery, runningCost, startupCost } = this.#problem.units[n];
    const { fuelUse, minOutput, outages } = limits.units[n];
    const { fuelPrice, exportPrice, exportLimit } = limits;
    const [below, heatBelow, minBelow, inService] = [this.#below, this.#heatBelow, this.#minBelow, this.#inService];
    if (n === 0) for (const series of [below, heatBelow, minBelow]) series.fill(0);
    inService.fill(1);
    for (let i = 0; i < outages.length; i += 2) inService.fill(0, outages[i], outages[i + 1]);
    const perHeat = heatRecovery > 0 ? 1 / heatRecovery : 0;
    for (let t = 0; t < slots; t++) {
      if (!inService[t] || minBelow[t] + minOutput > (residual[t] > 0 ? residual[t] : 0) + exportLimit) {
        // Enough to bring Δ to the floor from anywhere.
        savings[t] = -(startupCost + runningCost);
        continue;
      }
      const cost = energyCost + fuelUse * fuelPrice[t];
      const margin = price[t] - cost;
      const exportMargin = exportPrice[t] - cost;
      const heatValue = heatRecovery * heatPrice[t];
      const served = clamp(residual[t] - below[t], 0, capacity);
      const sold = clamp(residual[t] - below[t] + exportLimit, 0, capacity) - served;
      const heatLed = clamp((heat[t] - heatBelow[t]) * perHeat, 0, capacity);
      const servedWarm = heatLed < served ? heatLed : served;
      const soldWarm = clamp(heatLed - served, 0, sold);
      const leastWarm = heatLed < minOutput ? heatLed : minOutput;
      const onSite = (margin > 0 ? margin : 0) * served + clamp(margin + heatValue, 0, heatValue) * servedWarm;
      const exported =
        (exportMargin > 0 ? exportMargin : 0) * sold + clamp(exportMargin + heatValue, 0, heatValue) * soldWarm;
      // The minimum output is made even at a loss.
      const forced =
        (margin + heatValue < 0 ? margin + heatValue : 0) * leastWarm +
        (margin < 0 ? margin : 0) * (minOutput - leastWarm);
      savings[t] = (onSite + exported + forced) * slotHours - runningCost;
      below[t] += capacity;
      heatBelow[t] += heatRecovery * capacity;
      minBelow[t] += minOutput;
    }
  }
}
