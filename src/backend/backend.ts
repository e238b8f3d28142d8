import type { Noise } from "../model/noise.js";
// What the engine asks of a backend. The Wasm kernels and the TypeScript core give bit-identical answers.
import type { Problem } from "../model/problem.js";
import type { Rule, Strategy } from "../model/rule.js";
import type { Attack, BoundCase, Climb, LowerBound } from "../model/search.js";
import type { BackendName } from "../model/vocabulary.js";

export interface UnitOutcome {
  starts: number;
  runSlots: number;
  /** Output summed over the slots. */
  outputKwSlots: number;
  /** Output times its cost per kWh, summed over the slots. */
  costKwSlots: number;
  /** Present where detail was asked for. These arrays belong to the caller. */
  detail?: { on: Uint8Array; outputKw: Float64Array };
}

/** What the units did under one strategy. The two series are lent: they last until the backend's next call. */
export interface Outcome {
  generatedKw: Float64Array;
  /** Heat from the units that met demand. */
  recoveredKw: Float64Array;
  /** In merit order. */
  units: UnitOutcome[];
}

/** A stretch of runs, or of cells. */
export interface Range {
  from: number;
  count: number;
}

/** One strategy over a range of runs. */
export interface Runs {
  /** What each run saved against grid-only. */
  saved: Float64Array;
  /** Summed over the runs. */
  starts: number;
}

export interface Backend {
  readonly name: BackendName;
  /** Runs each strategy once over the whole trace. */
  schedule(problem: Problem, strategies: readonly Strategy[], detail: boolean): Outcome[];
  /** Runs online strategies against simulated forecasts. Run i depends only on the seed and on i. */
  simulate(problem: Problem, strategies: readonly Strategy[], noise: Noise, runs: Range): Runs[];
  lowerBound(bound: BoundCase): LowerBound;
  /** The problem has one unit and constant prices. Its slots are the room for an input, and its demand is scratch. */
  climb(problem: Problem, rule: Rule, climb: Climb): Attack;
}
