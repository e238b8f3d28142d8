// The two numerical searches of the theory, as the backends receive them.

import type { Doubles } from "../target/arrays.js";

/** A unit and a window, for the lower bound. Money is per slot. */
export class BoundCase {
  startupCost!: f64;
  runningCost!: f64;
  /** c_o / (p_max + η·c_g) */
  costShare!: f64;
  /** The largest δ. */
  bestSaving!: f64;
  window!: f64;
}

/** The lower bound, and the adversary's two steps that reach it. */
export class LowerBound {
  ratio!: f64;
  delta1!: f64;
  delta2!: f64;
}

/** A load of full capacity, in the whole numbers that the worst-case search works in. */
export const FULL_LOAD = 10_000;

/** A load for each slot, from 0 to FULL_LOAD, and the ratio to the optimum that it causes. */
export class Attack {
  loads!: Doubles;
  ratio!: f64;
}

/** One climb of the worst-case search. */
export class Climb {
  start!: Doubles;
  seed!: i32;
  steps!: i32;
  /** How much worse a step may be and still be taken, at first. It falls to 0. */
  slack!: f64;
}
