// The twin of src/model/helpers/random.ts.

export const GOLDEN: u32 = 0x9e3779b9;
export const FIRST_MULTIPLIER: u32 = 0x85ebca6b;
export const SECOND_MULTIPLIER: u32 = 0xc2b2ae35;

export function mix(word: u32): u32 {
  word = (word ^ (word >>> 16)) * FIRST_MULTIPLIER;
  word = (word ^ (word >>> 13)) * SECOND_MULTIPLIER;
  return word ^ (word >>> 16);
}
