// Copies values into and out of linear memory. Growth detaches views, so none is kept from one call to the next.
import type { Arena, Pointer } from "./module.js";
import type { Shape } from "./records.js";

export class Heap {
  readonly #kernels: Arena;
  readonly #copies = new Map<ArrayLike<number>, Pointer>();

  /** Starts a job, and frees everything of the last one. */
  constructor(kernels: Arena) {
    this.#kernels = kernels;
    kernels.clear();
  }

  allocate(bytes: number): Pointer {
    return this.#kernels.allocate(bytes) >>> 0;
  }

  /** An array that the job holds twice is copied once. */
  putDoubles(values: ArrayLike<number>): Pointer {
    let pointer = this.#copies.get(values);
    if (pointer !== undefined) return pointer;
    this.#copies.set(values, (pointer = this.allocate(8 * values.length)));
    new Float64Array(this.#kernels.memory.buffer, pointer, values.length).set(values);
    return pointer;
  }

  putInts(values: ArrayLike<number>): Pointer {
    const pointer = this.allocate(4 * values.length);
    new Int32Array(this.#kernels.memory.buffer, pointer, values.length).set(values);
    return pointer;
  }

  takeInts(pointer: Pointer, count: number): Int32Array {
    return new Int32Array(this.#kernels.memory.buffer, pointer >>> 0, count).slice();
  }

  /** A view, which the next job overwrites. */
  borrowDoubles(pointer: Pointer, count: number): Float64Array {
    return new Float64Array(this.#kernels.memory.buffer, pointer >>> 0, count);
  }

  takeDoubles(pointer: Pointer, count: number): Float64Array {
    return this.borrowDoubles(pointer, count).slice();
  }

  takeBytes(pointer: Pointer, count: number): Uint8Array {
    return new Uint8Array(this.#kernels.memory.buffer, pointer >>> 0, count).slice();
  }

  putRecords<Field extends string>(shape: Shape<Field>, records: readonly Record<Field, number | boolean>[]): Pointer {
    const pointer = this.allocate(shape.bytes * records.length);
    const memory = new DataView(this.#kernels.memory.buffer);
    records.forEach((record, index) => {
      const doubles = pointer + index * shape.bytes;
      const words = doubles + 8 * shape.doubles.length;
      shape.doubles.forEach((field, i) => memory.setFloat64(doubles + 8 * i, Number(record[field]), true));
      shape.words.forEach((field, i) => memory.setUint32(words + 4 * i, Number(record[field]), true));
    });
    return pointer;
  }

  takeRecords<Field extends string>(shape: Shape<Field>, pointer: Pointer, count: number): Record<Field, number>[] {
    const memory = new DataView(this.#kernels.memory.buffer);
    return Array.from({ length: count }, (_, index) => {
      const doubles = (pointer >>> 0) + index * shape.bytes;
      const words = doubles + 8 * shape.doubles.length;
      const record = {} as Record<Field, number>;
      shape.doubles.forEach((field, i) => (record[field] = memory.getFloat64(doubles + 8 * i, true)));
      shape.words.forEach((field, i) => (record[field] = memory.getUint32(words + 4 * i, true)));
      return record;
    });
  }
}
