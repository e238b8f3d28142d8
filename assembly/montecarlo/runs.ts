import { emptyRuns } from "../general/outcome.js";
import type { Job } from "../job.js";
import type { Runs } from "../records/outcome.js";
import { LANES } from "./lanes.js";

/** An empty result for each strategy, with room for a whole last block. */
export function createRuns(problem: Job, count: i32): Runs[] {
  const results: Runs[] = [];
  for (let s = 0; s < problem.strategies.length; s++) {
    results.push(emptyRuns(count + LANES));
    results[s].saved.length = count;
  }
  return results;
}
