// Copies values into and out of linear memory. Growth detaches views, so none is kept from one call to the next.
import type { Kernels, Pointer } from "./module.js";
import type { Layout } from "./records.js";

export class Heap {
  readonly #kernels: Kernels;
  readonly #copies = new Map<ArrayLike<number>, Pointer>();

  /** Starts a job, and frees everything of the last one. */
  constructor(kernels: Kernels) {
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

  putRecords<Field extends string>(
    layout: Layout<Field>,
    records: readonly Record<Field, number | boolean>[],
  ): Pointer {
    const pointer = this.allocate(layout.bytes * records.length);
    const memory = new DataView(this.#kernels.memory.buffer);
    records.forEach((record, index) => {
      const doubles = pointer + index * layout.bytes;
      const words = doubles + 8 * layout.doubles.length;
      layout.doubles.forEach((field, i) => memory.setFloat64(doubles + 8 * i, Number(record[field]), true));
      layout.words.forEach((field, i) => memory.setUint32(words + 4 * i, Number(record[field]), true));
    });
    return pointer;
  }

  takeRecords<Field extends string>(layout: Layout<Field>, pointer: Pointer, count: number): Record<Field, number>[] {
    const memory = new DataView(this.#kernels.memory.buffer);
    return Array.from({ length: count }, (_, index) => {
      const doubles = (pointer >>> 0) + index * layout.bytes;
      const words = doubles + 8 * layout.doubles.length;
      const record = {} as Record<Field, number>;
      layout.doubles.forEach((field, i) => (record[field] = memory.getFloat64(doubles + 8 * i, true)));
      layout.words.forEach((field, i) => (record[field] = memory.getUint32(words + 4 * i, true)));
      return record;
    });
  }
}
