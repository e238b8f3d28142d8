// Compiles and instantiates the kernels.
import { instantiateSync } from "@assemblyscript/loader";
import { messageOf } from "../../model/public/errors.js";

/** An address in linear memory. */
export type Pointer = number;

/** The exports of assembly/index.ts. */
export type Kernels = {
  memory: WebAssembly.Memory;
  clear(): void;
  allocate(bytes: number): Pointer;
  scheduleLayered(problem: Pointer, detail: boolean): Pointer;
  simulate(problem: Pointer, noise: Pointer, firstRun: number, count: number): Pointer;
  scheduleGeneral(problem: Pointer, detail: boolean): Pointer;
  simulateGeneral(problem: Pointer, noise: Pointer, firstRun: number, count: number): Pointer;
  schedulePlanned(problem: Pointer, layout: Pointer, detail: boolean, choices: Pointer): Pointer;
  simulatePlanned(problem: Pointer, layout: Pointer, noise: Pointer, firstRun: number, count: number): Pointer;
  foresee(problem: Pointer, layout: Pointer, trials: number): Pointer;
  lowerBound(bound: Pointer): void;
  climb(problem: Pointer, climb: Pointer): void;
};

const MEND = 'Choose the slower TypeScript core with --backend ts, or createEngine({ backend: "ts" }).';

export async function compileKernels(hex: string): Promise<WebAssembly.Module> {
  const digits = new TextEncoder().encode(hex);
  const bytes = new Uint8Array(digits.length / 2);
  // The digits "0" to "9" are 48 to 57, and "a" to "f" are 97 to 102.
  for (let i = 0; i < bytes.length; i++) bytes[i] = 16 * ((digits[2 * i] - 48) % 39) + ((digits[2 * i + 1] - 48) % 39);
  try {
    return await WebAssembly.compile(bytes);
  } catch (cause) {
    throw new Error(`WebAssembly with SIMD is not available here (${messageOf(cause)}). ${MEND}`, { cause });
  }
}

/** An instance that gets no memory throws a RangeError, and one that cannot grow it reaches "unreachable". */
function withMemory<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    if (!/out of memory|allocate memory|unreachable/i.test(messageOf(cause))) throw cause;
    throw new Error(`WebAssembly cannot get the memory that it needs here. ${MEND}`, { cause });
  }
}

/** Every instance has a memory of its own. The loader's asynchronous form would make Node load all of `fetch`. */
export function instantiateKernels(module: WebAssembly.Module): Kernels {
  const { exports } = withMemory(() => instantiateSync<Kernels>(module));
  const guarded = Object.entries<unknown>({ ...exports }).map(([name, value]) => [
    name,
    typeof value === "function" ? (...args: unknown[]): unknown => withMemory((): unknown => value(...args)) : value,
  ]);
  return Object.fromEntries(guarded) as Kernels;
}
