// Arithmetic on as many numbers at once as the target can take. Here that is one.

import type { Doubles } from "./arrays.js";

export type Lanes = f64;
export type Mask = bool;
export const WIDTH = 1;

export const splat = (value: f64): Lanes => value;
export const read = (values: Doubles, at: i32): Lanes => values[at];
/** Neighbours if `stride` is 1, and the same element in every lane if it is 0. */
export const spread = (values: Doubles, at: i32, _stride: i32): Lanes => values[at];
export function write(values: Doubles, at: i32, lanes: Lanes): void {
  values[at] = lanes;
}

export const add = (a: Lanes, b: Lanes): Lanes => a + b;
export const sub = (a: Lanes, b: Lanes): Lanes => a - b;
export const mul = (a: Lanes, b: Lanes): Lanes => a * b;
export const div = (a: Lanes, b: Lanes): Lanes => a / b;
export const magnitude = Math.abs;
export const lower = (a: Lanes, b: Lanes): Lanes => (b < a ? b : a);
export const higher = (a: Lanes, b: Lanes): Lanes => (a < b ? b : a);
export const within = (value: Lanes, low: Lanes, high: Lanes): Lanes => lower(higher(value, low), high);

export const atMost = (a: Lanes, b: Lanes): Mask => a <= b;
export const less = (a: Lanes, b: Lanes): Mask => a < b;
export const both = (a: Mask, b: Mask): Mask => a && b;
export const anyLane = (mask: Mask): bool => mask;
export const choose = (mask: Mask, yes: Lanes, no: Lanes): Lanes => (mask ? yes : no);
export const onlyIf = (mask: Mask, lanes: Lanes): Lanes => (mask ? lanes : 0);
