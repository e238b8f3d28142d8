// The arithmetic in which the two targets differ. A cast does nothing in JavaScript, and `/` never gives a whole number.

export const { abs, ceil, floor, imul, sqrt } = Math;

// Not Math's, which treat −0 and NaN in a way that costs Wasm time.
export const max = (a: number, b: number): number => (a > b ? a : b);
export const min = (a: number, b: number): number => (a < b ? a : b);

export function clamp(value: f64, low: f64, high: f64): f64 {
  return value < low ? low : value > high ? high : value;
}

export function toInt(value: f64): i32 {
  return value | 0;
}

export function quotient(whole: i32, part: i32): i32 {
  return (whole / part) | 0;
}

const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);

/** The bits of the nearest 32-bit float. */
export function floatBits(whole: i32): i32 {
  single[0] = whole;
  return singleBits[0];
}
