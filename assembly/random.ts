import { imul } from "./target/numbers.js";

/** 2³² over the golden ratio: a step that spreads a counter evenly. */
export const GOLDEN: i32 = 0x9e3779b9 | 0;
/** MurmurHash3's. */
export const FIRST_MULTIPLIER: i32 = 0x85ebca6b | 0;
export const SECOND_MULTIPLIER: i32 = 0xc2b2ae35 | 0;

/** Scatters the bits of a 32-bit word, one to one. */
export function mix(word: i32): i32 {
  word = imul(word ^ (word >>> 16), FIRST_MULTIPLIER);
  word = imul(word ^ (word >>> 13), SECOND_MULTIPLIER);
  return word ^ (word >>> 16);
}
