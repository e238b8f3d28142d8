// arrays.ts for Wasm. Linear memory is an arena: the host clears it before each job, and nothing is freed one by one.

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

/** Its length stands in the four bytes before it. */
export function allocateArray(length: i32, bytes: usize): usize {
  const start = allocate(bytes + 16) + 16;
  store<i32>(start - 4, length);
  return start;
}

export function doubles(length: i32): Doubles {
  return changetype<Doubles>(allocateArray(length, (length as usize) << 3));
}

export function ints(length: i32): Ints {
  return changetype<Ints>(allocateArray(length, (length as usize) << 2));
}

export function bytes(length: i32): Bytes {
  return changetype<Bytes>(allocateArray(length, length));
}

@unmanaged
class Sized {
  @inline get length(): i32 {
    return load<i32>(changetype<usize>(this) - 4);
  }

  /** Only to shorten it. */
  set length(length: i32) {
    store<i32>(changetype<usize>(this) - 4, length);
  }
}

@unmanaged
export class Bytes extends Sized {
  [key: number]: i32;

  @operator("[]") @inline at(index: i32): i32 {
    return load<u8>(changetype<usize>(this) + index);
  }

  @operator("[]=") @inline set(index: i32, value: i32): void {
    store<u8>(changetype<usize>(this) + index, value);
  }
}

@unmanaged
export class Doubles extends Sized {
  [key: number]: f64;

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

  /** The array that begins at `index`. It has no length. */
  @inline from(index: i32): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + ((index as usize) << 3));
  }
}

@unmanaged
export class Ints extends Sized {
  [key: number]: i32;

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
