import { GOLDEN, mix } from "../../../assembly/random.js";

/** Uniform numbers in [0, 1). */
export function seededRandom(seed: number): () => number {
  let counter = mix(seed);
  return () => (mix((counter = (counter + GOLDEN) | 0)) >>> 0) / 2 ** 32;
}
