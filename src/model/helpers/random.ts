/** Scatters the bits of a 32-bit word, one to one. The multipliers are MurmurHash3's. */
export function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** 2³² over the golden ratio: a step that spreads a counter evenly. */
export const GOLDEN = 0x9e3779b9 | 0;

/** Uniform numbers in [0, 1). */
export function seededRandom(seed: number): () => number {
  let counter = mix(seed);
  return () => (mix((counter = (counter + GOLDEN) | 0)) >>> 0) / 2 ** 32;
}
