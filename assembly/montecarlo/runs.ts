import { allocate, Doubles } from "../memory";
import { Problem } from "../problem";
import { LANES } from "./lanes";

/** One strategy's results, as the host reads them back. */
@unmanaged
export class Runs {
  starts: f64;
  forcedStops: f64;
  saved: Doubles;
}

export function runsAt(results: usize, strategy: i32): Runs {
  return changetype<Runs>(results + (strategy as usize) * offsetof<Runs>());
}

export function createRuns(problem: Problem, count: i32): usize {
  const results = allocate(problem.strategyCount * offsetof<Runs>());
  for (let s = 0; s < problem.strategyCount; s++) runsAt(results, s).saved = Doubles.create(count + LANES);
  return results;
}
