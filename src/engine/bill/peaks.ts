// What the demand charges come to.

import { opensPeriod } from "../../../assembly/records/limits.js";
import type { GeneralProblem } from "../../../assembly/records/problem.js";

export interface Peak {
  charge: number;
  /** The first slot of its period to which the charge applies. */
  slot: number;
  peakKw: number;
}

/** A peak for each charge and each period that has a slot of it. Each rise of one is also added to `slotCosts`. */
export function peaksOf({ limits, slots }: GeneralProblem, gridKw: Float64Array, slotCosts?: Float64Array): Peak[] {
  return limits.charges.flatMap(({ price, peakSoFar }, charge) => {
    const peaks: Peak[] = [];
    let peak: Peak | undefined;
    for (let t = 0, least = peakSoFar; t < slots; t++) {
      if (opensPeriod(limits, charge, t)) [peak, least] = [undefined, 0];
      if (!((limits.charged[t] >> charge) & 1)) continue;
      if (!peak) peaks.push((peak = { charge, slot: t, peakKw: 0 }));
      const peakKw = Math.max(peak.peakKw, least, gridKw[t]);
      if (slotCosts) slotCosts[t] += price * (peakKw - peak.peakKw);
      peak.peakKw = peakKw;
    }
    return peaks;
  });
}

export function demandCost(problem: GeneralProblem, gridKw: Float64Array): number {
  return peaksOf(problem, gridKw).reduce(
    (sum, { charge, peakKw }) => sum + problem.limits.charges[charge].price * peakKw,
    0,
  );
}
