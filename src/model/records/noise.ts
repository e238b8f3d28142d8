// Simulated forecast error, as the backends receive it. assembly/montecarlo/errors.ts reads the same tables.

export interface NoiseTables {
  /** Intercept and slope for each segment of the random words. Gaussian when errors persist. */
  draws: Float64Array;
  /** Value and rise for each step of a correlated Gaussian. Empty unless errors persist. */
  reshape: Float64Array;
  /** No error falls outside these. */
  lowest: number;
  highest: number;
}

export interface Noise extends NoiseTables {
  seed: number;
  persistence: number;
  /** The standard deviations, in kW. */
  renewableSpread: number;
  heatSpread: number;
  renewableCapacity: number;
  load: Float64Array;
  renewable: Float64Array;
}

/** 32 octaves of 32 segments for each sign. The gap between the signs is left empty: closing it would cost the kernel. */
export const SEGMENTS = 8192 + 1024;
/** A correlated Gaussian is held within this, and looked up in so many steps. */
export const NORMAL_LIMIT = 6.25;
export const NORMAL_STEPS = 1600;

const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);

/** The sign, exponent and first five mantissa bits of a word as a float: a logarithm for the price of a conversion. */
export function segmentOf(word: number): number {
  single[0] = word;
  return (singleBits[0] >>> 18) & (SEGMENTS - 1);
}
