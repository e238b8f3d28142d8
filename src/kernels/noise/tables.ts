// Turns a law into the lookup tables that both backends draw from.

import { type NoiseTables, NORMAL_LIMIT, NORMAL_STEPS, segmentOf, SEGMENTS } from "../../../assembly/records/noise.js";
import { gaussianLaw, hyperbolicLaw, type Law, momentsOf, type Shape } from "./laws.js";

/** The law's distribution, from each end so that both tails keep their precision. */
class Tails {
  readonly #values: Float64Array[];
  readonly #masses: Float64Array[];

  constructor(law: Law) {
    const { mean, sd } = momentsOf(law);
    const values = law.values.map((value) => (value - mean) / sd);
    this.#values = [values, values.toReversed()];
    this.#masses = [law.weights, law.weights.toReversed()].map((weights) => {
      const mass = new Float64Array(weights.length);
      for (let i = 1; i < mass.length; i++) mass[i] = mass[i - 1] + weights[i - 1] + weights[i];
      return mass.map((part) => part / mass[mass.length - 1]);
    });
  }

  /** The value with this much probability beyond it, in the upper tail or the lower. */
  quantile(probability: number, upper: boolean): number {
    return interpolate(this.#masses[+upper], this.#values[+upper], probability);
  }

  massBelow(value: number): number {
    return interpolate(this.#values[0], this.#masses[0], value);
  }
}

function interpolate(xs: Float64Array, ys: Float64Array, x: number): number {
  let [low, high] = [0, xs.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (xs[middle] <= x) low = middle;
    else high = middle;
  }
  return ys[low] + ((ys[high] - ys[low]) * (x - xs[low])) / (xs[high] - xs[low]);
}

const WORDS = 4_294_967_296;

/** A line for each segment of the random words. Segments halve with the tail's probability, down to 2⁻³². */
function drawTable(tails: Tails): Float64Array {
  const table = new Float64Array(2 * SEGMENTS);
  for (const sign of [1, -1]) {
    for (let octave = 1; octave < WORDS; octave *= 2) {
      for (let step = 0; step < 32; step++) {
        const [near, far] = [step, step + 1].map((i) => octave * (1 + i / 32));
        const [atNear, atFar] = [near, far].map((size) => tails.quantile(size / WORDS, sign > 0));
        const slope = (atFar - atNear) / (far - near);
        table.set([atNear - slope * near, sign * slope], 2 * segmentOf(sign * near));
      }
    }
  }
  return table;
}

/** A line for each step of a Gaussian value: the law's quantile at the same probability. */
function reshapeTable(normal: Tails, tails: Tails): Float64Array {
  const at = (step: number): number => {
    const z = NORMAL_LIMIT * ((2 * step) / NORMAL_STEPS - 1);
    return tails.quantile(normal.massBelow(-Math.abs(z)), z > 0);
  };
  const table = new Float64Array(2 * (NORMAL_STEPS + 1));
  for (let step = 0; step <= NORMAL_STEPS; step++) table.set([at(step), at(step + 1) - at(step)], 2 * step);
  return table;
}

/** `shape` is what the law really has, which for a shape outside the hyperbolic family is not what was asked for. */
export type ShapedTables = NoiseTables & { shape: Shape };

const MOST_CACHED = 64;
const cache = new Map<string, ShapedTables>();
let normalTails: Tails | undefined;

function build(shape: Shape | undefined, persistent: boolean): ShapedTables {
  const normal = (normalTails ??= new Tails(gaussianLaw()));
  const law = shape && hyperbolicLaw(shape);
  const tails = law ? new Tails(law) : normal;
  // Half the rarest draw's probability leaves a margin for rounding, and covers the clamped Gaussian too.
  const rarest = Math.min(0.5 / WORDS, normal.massBelow(-NORMAL_LIMIT) / 2);
  return {
    draws: drawTable(persistent ? normal : tails),
    reshape: persistent ? reshapeTable(normal, tails) : new Float64Array(0),
    lowest: tails.quantile(rarest, false),
    highest: tails.quantile(rarest, true),
    shape: law ? momentsOf(law) : { skewness: 0, kurtosis: 0 },
  };
}

/** Gaussian without a shape, hyperbolic with one. */
export function noiseTables(shape: Shape | undefined, persistent: boolean): ShapedTables {
  const key = [shape?.skewness, shape?.kurtosis, persistent].join();
  const tables = cache.get(key) ?? build(shape, persistent);
  if (cache.size >= MOST_CACHED) cache.clear();
  cache.set(key, tables);
  return tables;
}
