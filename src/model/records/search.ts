// The two numerical searches of the theory, as the backends receive them.

/** A unit and a window, for the lower bound. Money is per slot. */
export interface BoundCase {
  startupCost: number;
  runningCost: number;
  /** c_o / (p_max + η·c_g) */
  costShare: number;
  /** The largest δ. */
  bestSaving: number;
  window: number;
}

/** The lower bound, and the adversary's two steps that reach it. */
export interface LowerBound {
  ratio: number;
  delta1: number;
  delta2: number;
}

/** A load of full capacity, in the whole numbers that the worst-case search works in. */
export const FULL_LOAD = 10_000;

/** A load for each slot, from 0 to FULL_LOAD, and the ratio to the optimum that it causes. */
export interface Attack {
  loads: Float64Array;
  ratio: number;
}

/** One climb of the worst-case search. */
export interface Climb {
  start: Float64Array;
  seed: number;
  steps: number;
  /** How much worse a step may be and still be taken, at first. It falls to 0. */
  slack: number;
}
