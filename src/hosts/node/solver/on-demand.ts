import { ownCopy } from "../../../model/checks/own-copy.js";
import type { EngineOptions, SolveOptions } from "../../../model/public/options.js";
import type { ScheduleResult } from "../../../model/public/results.js";

/**
 * The `optimal` schedule of any plant, with HiGHS where no quicker method is exact. The result's `optimum` says whether
 * it is proved optimal, and gives the lower bound if not. `compare` and `simulate` take the result as their `optimum`.
 */
export async function solveOptimum(options: SolveOptions & EngineOptions): Promise<ScheduleResult> {
  const taken = ownCopy(options);
  return (await import("./solve.js")).solveOptimum(taken);
}
