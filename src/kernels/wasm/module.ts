// Compiles and instantiates the kernels.
import { instantiateSync } from "@assemblyscript/loader";
import { messageOf } from "../../model/public/errors.js";
import { textToBytes } from "./text.js";

/** An address in linear memory. */
export type Pointer = number;

/** The compiled kernels. Only simulations and sweeps need `lanes`. */
export interface Modules {
  main: WebAssembly.Module;
  lanes?: WebAssembly.Module;
}

export type Arena = {
  memory: WebAssembly.Memory;
  clear(): void;
  allocate(bytes: number): Pointer;
};

/** The exports of assembly/main.ts. */
export type Kernels = Arena & {
  scheduleLayered(problem: Pointer, detail: boolean): Pointer;
  scheduleGeneral(problem: Pointer, detail: boolean): Pointer;
  schedulePlanned(problem: Pointer, layout: Pointer, detail: boolean, choices: Pointer): Pointer;
  simulatePlanned(problem: Pointer, layout: Pointer, noise: Pointer, firstRun: number, count: number): Pointer;
  foresee(problem: Pointer, layout: Pointer, trials: number): Pointer;
  lowerBound(bound: Pointer): void;
  climb(problem: Pointer, climb: Pointer): void;
};

/** The exports of assembly/lanes.ts. */
export type LaneKernels = Arena & {
  simulate(problem: Pointer, noise: Pointer, firstRun: number, count: number): Pointer;
  simulateGeneral(problem: Pointer, noise: Pointer, firstRun: number, count: number): Pointer;
};

const MEND = 'Choose the slower TypeScript core with --backend ts, or createEngine({ backend: "ts" }).';

export async function compileKernels(text: string): Promise<WebAssembly.Module> {
  const bytes = textToBytes(text);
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
export function instantiateKernels<Exports extends Arena = Kernels>(module: WebAssembly.Module): Exports {
  const { exports } = withMemory(() => instantiateSync<Exports>(module));
  const guarded = Object.entries<unknown>({ ...exports }).map(([name, value]) => [
    name,
    typeof value === "function" ? (...args: unknown[]): unknown => withMemory((): unknown => value(...args)) : value,
  ]);
  return Object.fromEntries(guarded) as Exports;
}
