// The laws of forecast error, as densities on a grid.

import { exp } from "./exp.js";

/** Values in rising order, each with a weight in proportion to the probability around it. */
export interface Law {
  values: Float64Array;
  weights: Float64Array;
}

export interface Shape {
  skewness: number;
  /** Excess kurtosis: 0 for the Gaussian law. */
  kurtosis: number;
}

/** Grids reach out to where the density has fallen by e⁻³⁶, far past the rarest 32-bit draw. */
const DEPTH = 36;
const FINE = 16_385;
const COARSE = 129;

export function gaussianLaw(): Law {
  const values = Float64Array.from({ length: FINE }, (_, i) => Math.sqrt(2 * DEPTH) * ((2 * i) / (FINE - 1) - 1));
  return { values, weights: values.map((x) => exp((-x * x) / 2)) };
}

/** Where `rises` turns true, between `low` and `high`. */
function bisect(low: number, high: number, rises: (x: number) => boolean): number {
  for (let step = 0; step < 24; step++) {
    const middle = (low + high) / 2;
    if (rises(middle)) high = middle;
    else low = middle;
  }
  return (low + high) / 2;
}

const cosh = (x: number): number => (exp(x) + exp(-x)) / 2;

/**
 * Barndorff-Nielsen's hyperbolic law. With x = sinh s its density in s is exp(−ζ·cosh(s − tilt))·cosh s, which stays
 * smooth even where the law is nearly Laplace's.
 */
function hyperbolicFamily(zeta: number, points: number): (tilt: number) => Law {
  const reach = bisect(0, 20, (s) => zeta * (cosh(s) - 1) > DEPTH);
  const growth = Float64Array.from({ length: points }, (_, i) => exp(reach * ((2 * i) / (points - 1) - 1)));
  const decay = growth.map((g) => exp(-zeta * ((g + 1 / g) / 2 - 1)));
  return (tilt) => {
    const shift = exp(tilt);
    const values = growth.map((g) => g * shift - 1 / (g * shift));
    return { values, weights: growth.map((g, i) => decay[i] * (g * shift + 1 / (g * shift))) };
  };
}

export function momentsOf({ values, weights }: Law): Shape & { mean: number; sd: number } {
  let [mass, mean, m2, m3, m4] = [0, 0, 0, 0, 0];
  for (let i = 0; i < values.length; i++) {
    mass += weights[i];
    mean += weights[i] * values[i];
  }
  mean /= mass;
  for (let i = 0; i < values.length; i++) {
    const x = values[i] - mean;
    const square = (weights[i] / mass) * x * x;
    m2 += square;
    m3 += square * x;
    m4 += square * x * x;
  }
  const sd = Math.sqrt(m2);
  return { mean, sd, skewness: m3 / (m2 * sd), kurtosis: m4 / (m2 * m2) - 3 };
}

/** The hyperbolic law of this shape, or the nearest that the family holds. */
export function hyperbolicLaw({ skewness, kurtosis }: Shape): Law {
  const tiltFor = (family: (tilt: number) => Law): number =>
    bisect(-6, 6, (tilt) => momentsOf(family(tilt)).skewness > skewness);
  // At a fixed skewness, kurtosis falls as ζ rises.
  const logZeta = bisect(-7, 7, (guess) => {
    const family = hyperbolicFamily(exp(guess), COARSE);
    return momentsOf(family(tiltFor(family))).kurtosis < kurtosis;
  });
  return hyperbolicFamily(exp(logZeta), FINE)(tiltFor(hyperbolicFamily(exp(logZeta), COARSE)));
}
