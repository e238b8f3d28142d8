import * as v from "valibot";
import { checkPlant } from "../../../model/checks/plant.js";
import { check, expected } from "../../../model/checks/schema.js";
import { checkTrace } from "../../../model/checks/trace.js";
import type { EngineOptions, SolveOptions } from "../../../model/public/options.js";
import type { ScheduleResult } from "../../../model/public/results.js";

/**
 * The `optimal` schedule of any plant, with HiGHS where no quicker method is exact. The result's `optimum` says whether
 * it is proved optimal, and gives the lower bound if not. `compare` and `simulate` take the result as their `optimum`.
 */
export async function solveOptimum(options: SolveOptions & EngineOptions): Promise<ScheduleResult> {
  // Checking copies them, before the caller can change anything.
  const { plant, trace, ...rest } = check(v.looseObject({}, expected("an object of options")), options, "options");
  const taken = { ...rest, plant: checkPlant(plant), trace: checkTrace(trace) };
  return (await import("./solve.js")).solveOptimum(taken);
}
