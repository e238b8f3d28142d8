import type { BackendName } from "../model/public/vocabulary.js";
import type { Layout } from "../model/records/layout.js";
// What the engine asks of a backend. The Wasm kernels and the TypeScript core give bit-identical answers.
import type { Noise } from "../model/records/noise.js";
import type { GeneralProblem, Problem } from "../model/records/problem.js";
import type { Rule, Strategy } from "../model/records/rule.js";
import type { Attack, BoundCase, Climb, LowerBound } from "../model/records/search.js";

/** Off, in the slot of a stop that broke the unit's limits. */
export const FORCED_STOP = 2;

export interface UnitOutcome {
  starts: number;
  runSlots: number;
  forcedStops: number;
  /** Output summed over the slots. */
  outputKwSlots: number;
  /** Output times its cost per kWh, summed over the slots. */
  costKwSlots: number;
  /** What its no-load fuel cost. */
  noLoadCost: number;
  /** Present where detail was asked for. A state is 0, 1 or FORCED_STOP. These arrays belong to the caller. */
  detail?: { states: Uint8Array; outputKw: Float64Array };
}

/** The flows that do not follow from the units' output. */
export interface Choices {
  /** Import, or export as a negative number. */
  meteredKw: Float64Array;
  /** Out of each store, or into it as a negative number. */
  storeKw: Float64Array[];
}

/** A plan made with the whole trace in view. */
export interface Foreseen {
  /** What the first block saves. */
  saved: number;
  /** How many units run in each slot, for each kind in turn. */
  running: Int32Array;
  /** Each store's level after each slot. */
  levels: Float64Array;
  /** A cap for each charge, for each month in turn. */
  caps: Float64Array;
}

/** What the units did under one strategy. The two series are lent: they last until the backend's next call. */
export interface Outcome {
  generatedKw: Float64Array;
  /** Heat from the units. Any beyond the demand is lost. */
  recoveredKw: Float64Array;
  /** In merit order. */
  units: UnitOutcome[];
  /** Only from a planner. These arrays belong to the caller. */
  choices?: Choices;
}

/** A stretch of runs, or of cells. */
export interface Range {
  from: number;
  count: number;
}

/** One strategy over a range of runs. */
export interface Runs {
  /** What each run saved against grid-only, were that to pay no demand charge beyond the peaks so far. */
  saved: Float64Array;
  /** Summed over the runs. */
  starts: number;
  forcedStops: number;
}

export interface Backend {
  readonly name: BackendName;
  /** Runs each strategy once over the whole trace. For a general plant they must be online. */
  schedule(problem: Problem, strategies: readonly Strategy[], detail: boolean): Outcome[];
  /** Runs online strategies against simulated forecasts. Run i depends only on the seed and on i. */
  simulate(problem: Problem, strategies: readonly Strategy[], noise: Noise, runs: Range): Runs[];
  /** Each cap of a demand charge may take `trials` passes. */
  foresee(problem: GeneralProblem, layout: Layout, trials: number): Foreseen;
  lowerBound(bound: BoundCase): LowerBound;
  /** The problem has one unit and constant prices. Its slots are the room for an input, and its demand is scratch. */
  climb(problem: Problem, rule: Rule, climb: Climb): Attack;
}
