// From what the units and stores did to every other flow of a site, slot by slot.
import type { Outcome } from "../../kernels/backend.js";
import { passiveFlow } from "../../kernels/ts/general/meter.js";
import { Slot } from "../../kernels/ts/general/slot.js";
import { BATTERY, HEAT_STORE, isGeneral, type Problem } from "../../model/records/problem.js";

export type Flows = Record<"gridKw" | "boilerKw" | "curtailedKw" | "exportKw" | "unservedKw", Float64Array>;

/** What is left of a demand. Supplies that add up to it may miss by a rounding error, which is no demand. */
export function shortfall(demand: number, supplied: number): number {
  const rest = demand - supplied;
  // No branch, since the processor could not predict one. Adding 0 turns -0 into 0.
  return rest * +(rest > 1e-12 * supplied) + 0;
}

export function flowsOf(
  problem: Problem,
  { generatedKw, recoveredKw, choices }: Pick<Outcome, "generatedKw" | "recoveredKw" | "choices">,
): Flows {
  const { residual, heat, load } = problem.measured;
  const [gridKw, boilerKw, curtailedKw, exportKw, unservedKw] = Array.from(
    { length: 5 },
    () => new Float64Array(problem.slots),
  );
  const flows = { gridKw, boilerKw, curtailedKw, exportKw, unservedKw };
  if (!isGeneral(problem)) {
    for (let t = 0; t < problem.slots; t++) {
      gridKw[t] = shortfall(residual[t], generatedKw[t]);
      boilerKw[t] = shortfall(heat[t], recoveredKw[t]);
      curtailedKw[t] = residual[t] < 0 ? -residual[t] : 0;
    }
    return flows;
  }
  const { limits } = problem;
  const choosesFlow = limits.curtails || (limits.sheds && limits.charges.length > 0);
  const slot = new Slot(problem);
  for (let t = 0; t < problem.slots; t++) {
    const battery = choices?.storeKw[BATTERY][t] ?? 0;
    const rounding = 1e-12 * (load[t] + generatedKw[t] + Math.abs(battery));
    const needed = residual[t] - generatedKw[t] - battery;
    slot.read(problem, problem.measured, t);
    const metered = choices && choosesFlow ? choices.meteredKw[t] : passiveFlow(limits, slot, needed);
    if (metered > rounding) gridKw[t] = metered;
    if (metered < -rounding && limits.exportLimit > 0) exportKw[t] = -metered;
    if (needed - metered > rounding && limits.sheds) unservedKw[t] = needed - metered;
    if (needed - metered < -rounding) curtailedKw[t] = metered - needed;
    boilerKw[t] = shortfall(heat[t] - (choices?.storeKw[HEAT_STORE][t] ?? 0), recoveredKw[t]);
  }
  return flows;
}
