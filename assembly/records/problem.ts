// A plant and a trace, checked and reduced to the numbers that the kernels read.

import type { Doubles } from "../target/arrays.js";
import type { Layout } from "./layout.js";
import type { PlantLimits } from "./limits.js";

/** A unit, with its costs per slot. */
export class Unit {
  capacity!: f64;
  startupCost!: f64;
  runningCost!: f64;
  energyCost!: f64;
  heatRecovery!: f64;
}

/** The series that a forecast can get wrong. */
export class View {
  /** Load less renewables; negative where renewables are in surplus. */
  residual!: Doubles;
  heat!: Doubles;
  price!: Doubles;
  load!: Doubles;
}

export class Problem {
  slots!: i32;
  slotHours!: f64;
  /** In merit order: the first serves the lowest layer of demand. */
  units!: Unit[];
  measured!: View;
  /** What the policies see of later slots. The same object as `measured` for a perfect forecast. */
  seen!: View;
  heatPrice!: Doubles;
  /** Only where a strategy learns. */
  history!: History | null;
}

/** The measured past, in steps of about an hour on the local clock. A slot may read only the steps that it knows. */
export class History {
  /** The same site, with a step for a slot and the step's means for readings. */
  past!: Problem;
  stepsPerDay!: i32;
  /** How many older steps have been forgotten. */
  dropped!: i32;
  /** For each slot, how many steps are complete once it is measured. */
  known!: Doubles;
  /** For each slot, when it starts, in steps after the end of those. */
  offsets!: Doubles;
}

/** A problem that the paper's layers do not describe. Its history's past is one too. */
export class GeneralProblem extends Problem {
  limits!: PlantLimits;
  /** Only where a strategy plans. */
  layout!: Layout | null;
}

/** What a kWh from unit `n` costs at this fuel price. */
export function costPerKwh(problem: GeneralProblem, n: i32, fuelPrice: f64): f64 {
  return problem.units[n].energyCost + problem.limits.units[n].fuelUse * fuelPrice;
}

/** What a slot on costs unit `n` whatever its output, no-load fuel included. */
export function runningCostIn(problem: GeneralProblem, n: i32, t: i32): f64 {
  const limits = problem.limits;
  return problem.units[n].runningCost + limits.units[n].noLoadFuel * limits.fuelPrice[t] * problem.slotHours;
}
