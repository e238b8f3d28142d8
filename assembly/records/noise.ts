// Simulated forecast error, as the backends receive it.

import type { Doubles } from "../target/arrays.js";
import { floatBits } from "../target/numbers.js";

export class NoiseTables {
  /** Intercept and slope for each segment of the random words. Gaussian when errors persist. */
  draws!: Doubles;
  /** Value and rise for each step of a correlated Gaussian. Empty unless errors persist. */
  reshape!: Doubles;
  /** No error falls outside these. */
  lowest!: f64;
  highest!: f64;
}

export class Noise extends NoiseTables {
  seed!: i32;
  persistence!: f64;
  /** The standard deviations, in kW. */
  renewableSpread!: f64;
  heatSpread!: f64;
  loadSpread!: f64;
  /** That of each slot's price, which is 0 where it is known in advance. Empty if no price has an error. */
  priceSpreads!: Doubles;
  renewableCapacity!: f64;
  load!: Doubles;
  renewable!: Doubles;
  exportPrice!: Doubles;
}

/** 32 octaves of 32 segments for each sign. The gap between the signs is left empty: closing it would cost the kernel. */
export const SEGMENTS = 8192 + 1024;
/** A correlated Gaussian is held within this, and looked up in so many steps. */
export const NORMAL_LIMIT: f64 = 6.25;
export const NORMAL_STEPS: f64 = 1600;

/** The sign, exponent and first five mantissa bits of a word as a float: a logarithm for the price of a conversion. */
export function segmentOf(word: i32): i32 {
  return (floatBits(word) >>> 18) & (SEGMENTS - 1);
}
