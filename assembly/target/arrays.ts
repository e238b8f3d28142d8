// Arrays of numbers, which begin as zeros.

export type Doubles = Float64Array;
export type Ints = Int32Array;
export type Bytes = Uint8Array;

export function doubles(length: i32): Doubles {
  return new Float64Array(length);
}

export function ints(length: i32): Ints {
  return new Int32Array(length);
}

export function bytes(length: i32): Bytes {
  return new Uint8Array(length);
}
