import type { LowerBound } from "../../../assembly/records/search.js";
import type { Backend } from "../../kernels/backend.js";
import { bestSaving, chaseRatio, type Economics, gridOnlyRatio, isTrivial } from "../../model/theory/ratios.js";

export function lowerBoundOf(backend: Backend, unit: Economics, window: number): LowerBound {
  if (isTrivial(unit)) return { ratio: 1, delta1: 0, delta2: 0 };
  const best = bestSaving(unit);
  if (window === 0) return { ratio: Math.min(chaseRatio(unit), gridOnlyRatio(unit)), delta1: best, delta2: best };
  const { startupCost, runningCost } = unit;
  return backend.lowerBound({
    startupCost,
    runningCost,
    costShare: unit.energyCost / unit.bestValue,
    bestSaving: best,
    window,
  });
}
