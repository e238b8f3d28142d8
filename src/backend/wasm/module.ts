// Compiles and instantiates the kernels.
import { instantiateSync } from "@assemblyscript/loader";
import { messageOf } from "../../model/errors.js";

/** An address in linear memory. */
export type Pointer = number;

/** The exports of assembly/index.ts. */
export type Kernels = {
  memory: WebAssembly.Memory;
  clear(): void;
  allocate(bytes: number): Pointer;
  scheduleLayered(problem: Pointer, detail: boolean): Pointer;
  simulate(problem: Pointer, noise: Pointer, firstRun: number, count: number): Pointer;
  scheduleReal(problem: Pointer, detail: boolean): Pointer;
  simulateReal(problem: Pointer, noise: Pointer, firstRun: number, count: number): Pointer;
  lowerBound(bound: Pointer): void;
  climb(problem: Pointer, climb: Pointer): void;
};

export async function compileKernels(base64: string): Promise<WebAssembly.Module> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  try {
    return await WebAssembly.compile(bytes);
  } catch (cause) {
    const mend = 'Choose the slower TypeScript core with --backend ts, or createEngine({ backend: "ts" }).';
    throw new Error(`WebAssembly with SIMD is not available here (${messageOf(cause)}). ${mend}`, { cause });
  }
}

/** Every instance has a memory of its own. The loader's asynchronous form would make Node load all of `fetch`. */
export function instantiateKernels(module: WebAssembly.Module): Kernels {
  return instantiateSync<Kernels>(module).exports;
}
