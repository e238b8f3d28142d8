// Copies values into and out of linear memory. Growth detaches views, so none is kept from one allocation to the next.

import type { Arena } from "./module.js";
import type { Shape, Shapes } from "./shapes.js";

const ARRAYS = { Doubles: Float64Array, Ints: Int32Array, Bytes: Uint8Array };
/** Where an AssemblyScript array keeps its items' address and their count. */
const LIST = { bytes: 16, items: 4, length: 12 };

export class Heap {
  readonly #arena: Arena;
  readonly #records: Shapes["records"];
  readonly #copies = new Map<object, number>();
  #memory: DataView;

  /** Starts a job, and frees everything of the last one. */
  constructor(arena: Arena, { records }: Shapes) {
    this.#arena = arena;
    this.#records = records;
    this.#memory = new DataView(arena.memory.buffer);
    arena.clear();
  }

  /** Returns the number or the address that stands for the value. What a job holds twice is copied once. */
  put(shape: Shape, value: unknown): number {
    if (typeof value !== "object" || value === null) return Number(value ?? 0);
    let pointer = this.#copies.get(value);
    if (pointer === undefined) this.#copies.set(value, (pointer = this.#copy(shape, value)));
    return pointer;
  }

  /** The arrays in the fields named by `lent` are views, which the next job overwrites. */
  take(shape: Shape, word: number, lent: readonly string[], lends = false): unknown {
    if (shape === "f64" || shape === "i32") return word;
    if (shape === "bool") return word !== 0;
    const pointer = word >>> 0;
    if (pointer === 0) return null;
    const memory = this.#view();
    if (typeof shape === "string") {
      const view = new ARRAYS[shape](this.#arena.memory.buffer, pointer, memory.getInt32(pointer - 4, true));
      return lends ? view : view.slice();
    }
    if (typeof shape === "object") {
      const items = memory.getUint32(pointer + LIST.items, true);
      return Array.from({ length: memory.getInt32(pointer + LIST.length, true) }, (_, i) =>
        this.take(shape[0], memory.getInt32(items + 4 * i, true), lent),
      );
    }
    const record: Record<string, unknown> = {};
    for (const [name, offset, own] of this.#records[shape].fields) {
      const at = pointer + offset;
      const field =
        own === "f64" ? memory.getFloat64(at, true) : own === "bool" ? memory.getUint8(at) : memory.getInt32(at, true);
      record[name] = this.take(own, field, lent, lent.includes(name));
    }
    return record;
  }

  #view(): DataView {
    const { buffer } = this.#arena.memory;
    return this.#memory.buffer === buffer ? this.#memory : (this.#memory = new DataView(buffer));
  }

  #allocate(length: number, bytes: number): number {
    return this.#arena.allocateArray(length, bytes) >>> 0;
  }

  #putArray(kind: keyof typeof ARRAYS, values: ArrayLike<number>): number {
    const pointer = this.#allocate(values.length, values.length * ARRAYS[kind].BYTES_PER_ELEMENT);
    new ARRAYS[kind](this.#arena.memory.buffer, pointer, values.length).set(values);
    return pointer;
  }

  #copy(shape: Shape, value: object): number {
    if (typeof shape === "string") return this.#putArray(shape as keyof typeof ARRAYS, value as ArrayLike<number>);
    if (typeof shape === "object") {
      const words = (value as unknown[]).map((item) => this.put(shape[0], item));
      const [items, pointer] = [this.#putArray("Ints", words), this.#allocate(0, LIST.bytes)];
      this.#view().setUint32(pointer + LIST.items, items, true);
      this.#view().setInt32(pointer + LIST.length, words.length, true);
      return pointer;
    }
    const { bytes, fields } = this.#records[shape];
    const words = fields.map(([name, , own]) => this.put(own, (value as Record<string, unknown>)[name]));
    const pointer = this.#allocate(0, bytes);
    const memory = this.#view();
    fields.forEach(([, offset, own], i) => {
      if (own === "f64") memory.setFloat64(pointer + offset, words[i], true);
      else if (own === "bool") memory.setUint8(pointer + offset, words[i]);
      else memory.setInt32(pointer + offset, words[i], true);
    });
    return pointer;
  }
}
