// Linear memory is an arena: the host clears it before each job, and nothing is freed one by one.

export function clear(): void {
  heap.reset();
}

/** The runtime refuses a gigabyte at once, but what it hands out in turn is contiguous. */
const MOST_AT_ONCE: usize = 1 << 29;

/** Zeroed, with room for a vector load or store to run past the end. */
export function allocate(bytes: usize): usize {
  const start = heap.alloc(min(bytes + 32, MOST_AT_ONCE));
  for (let taken = MOST_AT_ONCE; taken < bytes + 32; taken += MOST_AT_ONCE)
    heap.alloc(min(bytes + 32 - taken, MOST_AT_ONCE));
  memory.fill(start, 0, bytes + 32);
  return start;
}

/** An array of f64 without a length or bounds checks. */
@unmanaged
export class Doubles {
  [key: number]: f64;

  static create(count: i32): Doubles {
    return changetype<Doubles>(allocate((count as usize) << 3));
  }

  @operator("[]") @inline at(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + ((index as usize) << 3));
  }

  @operator("[]=") @inline set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + ((index as usize) << 3), value);
  }

  /** Elements `index` and `index + 1`. */
  @inline pair(index: i32): v128 {
    return v128.load(changetype<usize>(this) + ((index as usize) << 3));
  }

  @inline setPair(index: i32, value: v128): void {
    v128.store(changetype<usize>(this) + ((index as usize) << 3), value);
  }

  /** Element `index` in both lanes. */
  @inline splat(index: i32): v128 {
    return v128.load64_splat(changetype<usize>(this) + ((index as usize) << 3));
  }

  /** A pair if `stride` is 1, and a splat if it is 0. */
  @inline spread(index: i32, stride: i32): v128 {
    return stride ? this.pair(index) : this.splat(index);
  }

  /** The array that begins at `index`. */
  @inline from(index: i32): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + ((index as usize) << 3));
  }
}

/** An array of i32 without a length or bounds checks. */
@unmanaged
export class Ints {
  [key: number]: i32;

  static create(count: i32): Ints {
    return changetype<Ints>(allocate((count as usize) << 2));
  }

  @operator("[]") @inline at(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((index as usize) << 2));
  }

  @operator("[]=") @inline set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((index as usize) << 2), value);
  }

  /** Four elements from `index`. */
  @inline quad(index: i32): v128 {
    return v128.load(changetype<usize>(this) + ((index as usize) << 2));
  }

  @inline setQuad(index: i32, value: v128): void {
    v128.store(changetype<usize>(this) + ((index as usize) << 2), value);
  }

  @inline from(index: i32): Ints {
    return changetype<Ints>(changetype<usize>(this) + ((index as usize) << 2));
  }
}

/** pmin and pmax are one instruction each, where min and max spend several on NaN. */
export function clampPair(value: v128, low: v128, high: v128): v128 {
  return f64x2.pmin(f64x2.pmax(value, low), high);
}

export function clamp(value: f64, low: f64, high: f64): f64 {
  return value < low ? low : value > high ? high : value;
}

export function quotient(whole: i32, part: i32): i32 {
  return whole / part;
}

const SCRATCH = memory.data(16);

/** The same vector, by way of memory. V8 would otherwise build a loop's constants again in every round. */
export function held(vector: v128): v128 {
  v128.store(SCRATCH, vector);
  return v128.load(SCRATCH);
}
