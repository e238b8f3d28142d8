// lanes.ts for Wasm, which takes two numbers at once. Arrays have room for a pair that runs past their end.

import type { Doubles } from "./arrays.js";

export type Lanes = v128;
export type Mask = v128;
export const WIDTH = 2;

export function splat(value: f64): Lanes {
  return f64x2.splat(value);
}

export function read(values: Doubles, at: i32): Lanes {
  return values.pair(at);
}

export function spread(values: Doubles, at: i32, stride: i32): Lanes {
  return stride ? values.pair(at) : values.splat(at);
}

export function write(values: Doubles, at: i32, lanes: Lanes): void {
  values.setPair(at, lanes);
}

export function add(a: Lanes, b: Lanes): Lanes {
  return f64x2.add(a, b);
}

export function sub(a: Lanes, b: Lanes): Lanes {
  return f64x2.sub(a, b);
}

export function mul(a: Lanes, b: Lanes): Lanes {
  return f64x2.mul(a, b);
}

export function div(a: Lanes, b: Lanes): Lanes {
  return f64x2.div(a, b);
}

export function magnitude(lanes: Lanes): Lanes {
  return f64x2.abs(lanes);
}

/** pmin and pmax are one instruction each, where min and max spend several on NaN. */
export function lower(a: Lanes, b: Lanes): Lanes {
  return f64x2.pmin(a, b);
}

export function higher(a: Lanes, b: Lanes): Lanes {
  return f64x2.pmax(a, b);
}

export function within(value: Lanes, low: Lanes, high: Lanes): Lanes {
  return f64x2.pmin(f64x2.pmax(value, low), high);
}

export function atMost(a: Lanes, b: Lanes): Mask {
  return f64x2.le(a, b);
}

export function less(a: Lanes, b: Lanes): Mask {
  return f64x2.lt(a, b);
}

export function both(a: Mask, b: Mask): Mask {
  return v128.and(a, b);
}

export function anyLane(mask: Mask): bool {
  return v128.any_true(mask);
}

export function choose(mask: Mask, yes: Lanes, no: Lanes): Lanes {
  return v128.bitselect(yes, no, mask);
}

export function onlyIf(mask: Mask, lanes: Lanes): Lanes {
  return v128.and(lanes, mask);
}

const SCRATCH = memory.data(16);

/** The same vector, by way of memory. V8 would otherwise build a loop's constants again in every round. */
export function held(vector: v128): v128 {
  v128.store(SCRATCH, vector);
  return v128.load(SCRATCH);
}
