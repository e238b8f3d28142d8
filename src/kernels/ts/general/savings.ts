// δ of general units. They are stacked in merit order, and one that cannot run in a slot leaves its layer to the next.
import { costPerKwh, type GeneralProblem, runningCostIn, type View } from "../../../model/records/problem.js";
import { clamp } from "../savings.js";

/** What `kw` gains where it need not be made, if its first `warm` kW have a use for their heat. */
function gainOf(margin: number, heatValue: number, kw: number, warm: number): number {
  return (margin > 0 ? margin : 0) * kw + clamp(margin + heatValue, 0, heatValue) * warm;
}

/** What it loses besides where it must be made. */
function lossOf(margin: number, heatValue: number, kw: number, warm: number): number {
  return (margin + heatValue < 0 ? margin + heatValue : 0) * warm + (margin < 0 ? margin : 0) * (kw - warm);
}

/** The δ of a slot in which the unit cannot run: enough to bring Δ to the floor from anywhere. */
export function blockedSaving(problem: GeneralProblem, n: number, t: number): number {
  return -(problem.units[n].startupCost + Math.abs(runningCostIn(problem, n, t)));
}

/** In each slot, what the units so far take up: at full output, and at their least. */
export class Stack {
  readonly #problem: GeneralProblem;
  readonly #below: Float64Array;
  readonly #heatBelow: Float64Array;
  readonly #minBelow: Float64Array;
  readonly #minHeatBelow: Float64Array;
  readonly #inService: Uint8Array;

  constructor(problem: GeneralProblem) {
    this.#problem = problem;
    [this.#below, this.#heatBelow, this.#minBelow, this.#minHeatBelow] = Array.from(
      { length: 4 },
      () => new Float64Array(problem.slots),
    );
    this.#inService = new Uint8Array(problem.slots);
  }

  /** Units must be added in turn. The first empties the stack. */
  addUnit(n: number, view: View, savings: Float64Array): void {
    const problem = this.#problem;
    const { exportLimit, dumpsHeat } = problem.limits;
    const { capacity, heatRecovery } = problem.units[n];
    const { minOutput, noLoadHeat, outages } = problem.limits.units[n];
    const [below, heatBelow, minBelow, minHeatBelow] = [
      this.#below,
      this.#heatBelow,
      this.#minBelow,
      this.#minHeatBelow,
    ];
    const minHeat = noLoadHeat + heatRecovery * minOutput;
    if (n === 0) for (const series of [below, heatBelow, minBelow, minHeatBelow]) series.fill(0);
    this.#inService.fill(1);
    for (let i = 0; i < outages.length; i += 2) this.#inService.fill(0, outages[i], outages[i + 1]);
    for (let t = 0; t < problem.slots; t++) {
      const fits =
        minBelow[t] + minOutput <= (view.residual[t] > 0 ? view.residual[t] : 0) + exportLimit &&
        (dumpsHeat || minHeatBelow[t] + minHeat <= view.heat[t]);
      if (!fits || !this.#inService[t]) {
        savings[t] = blockedSaving(problem, n, t);
        continue;
      }
      savings[t] = this.#gainOnLayer(n, view, t) * problem.slotHours - runningCostIn(problem, n, t);
      below[t] += capacity;
      heatBelow[t] += noLoadHeat + heatRecovery * capacity;
      minBelow[t] += minOutput;
      minHeatBelow[t] += minHeat;
    }
  }

  /** Per hour, at the best output. */
  #gainOnLayer(n: number, { residual, heat, price }: View, t: number): number {
    const { units, limits, heatPrice } = this.#problem;
    const { capacity, heatRecovery } = units[n];
    const { minOutput, noLoadHeat } = limits.units[n];
    const cost = costPerKwh(this.#problem, n, t);
    const margin = price[t] - cost;
    const exportMargin = limits.exportPrice[t] - cost;
    const heatValue = heatRecovery * heatPrice[t];
    const heatLayer = heat[t] - this.#heatBelow[t];
    const heatLed = clamp((heatLayer - noLoadHeat) * (heatRecovery > 0 ? 1 / heatRecovery : 0), 0, capacity);
    const most = limits.dumpsHeat || heatRecovery === 0 ? capacity : Math.max(heatLed, minOutput);
    const layer = residual[t] - this.#below[t];
    const served = clamp(layer, 0, most);
    const sold = clamp(layer + limits.exportLimit, 0, most) - served;
    // The minimum output is made even at a loss, and what the site cannot use of it is sold.
    const forcedOut = clamp(this.#minBelow[t] + minOutput - (residual[t] > 0 ? residual[t] : 0), 0, minOutput);
    const forcedIn = minOutput - forcedOut;
    const lossIn = lossOf(margin, heatValue, forcedIn, Math.min(heatLed, forcedIn));
    const lossOut = lossOf(exportMargin, heatValue, forcedOut, clamp(heatLed - forcedIn, 0, forcedOut));
    // Only a unit that serves all of its layer can sell.
    const lossToSell = Math.min(0, lossOf(margin, heatValue, served, Math.min(heatLed, served)) - lossIn);
    const selling = gainOf(exportMargin, heatValue, sold, clamp(heatLed - served, 0, sold));
    const exported = forcedOut > 0 ? selling : Math.max(0, selling + lossToSell);
    return (
      gainOf(margin, heatValue, served, Math.min(heatLed, served)) +
      exported +
      (lossIn + lossOut) +
      heatPrice[t] * clamp(heatLayer, 0, noLoadHeat)
    );
  }
}
