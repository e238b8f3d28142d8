// What the units did under one strategy, as the host reads it back.
import { allocate, Doubles } from "./memory";
import { Problem } from "./problem";

@unmanaged
export class UnitOutcome {
  outputKwSlots: f64;
  costKwSlots: f64;
  noLoadCost: f64;
  starts: i32;
  runSlots: i32;
  forcedStops: i32;
  /** A byte per slot. This and `output` are 0 unless detail was asked for. */
  states: usize;
  output: Doubles;
}

@unmanaged
export class Outcome {
  generated: Doubles;
  recovered: Doubles;
  units: usize;

  @inline unit(n: i32): UnitOutcome {
    return changetype<UnitOutcome>(this.units + (n as usize) * offsetof<UnitOutcome>());
  }

  /** The outcome `count` places further on in the list. */
  @inline plus(count: i32): Outcome {
    return changetype<Outcome>(changetype<usize>(this) + (count as usize) * offsetof<Outcome>());
  }
}

/** An empty outcome for each strategy. */
export function createOutcomes(problem: Problem, detail: bool): Outcome {
  const first = changetype<Outcome>(allocate(problem.strategyCount * offsetof<Outcome>()));
  for (let s = 0; s < problem.strategyCount; s++) {
    const outcome = first.plus(s);
    outcome.generated = Doubles.create(problem.slots);
    outcome.recovered = Doubles.create(problem.slots);
    outcome.units = allocate(problem.unitCount * offsetof<UnitOutcome>());
    for (let n = 0; detail && n < problem.unitCount; n++) {
      outcome.unit(n).states = allocate(problem.slots);
      outcome.unit(n).output = Doubles.create(problem.slots);
    }
  }
  return first;
}
