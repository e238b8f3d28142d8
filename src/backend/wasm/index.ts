import type { Backend } from "../backend.js";
import { Heap } from "./heap.js";
import type { Kernels } from "./module.js";
import { putProblem, takeOutcomes } from "./transfer.js";

/** The Wasm SIMD backend. Each job is copied in, run in one call, and copied out. */
export function wasmBackend(kernels: Kernels): Backend {
  return {
    name: "wasm",
    schedule(problem, strategies, detail) {
      const heap = new Heap(kernels);
      const outcomes = kernels.scheduleLayered(putProblem(heap, problem, strategies), detail);
      return takeOutcomes(heap, outcomes, strategies.length, problem);
    },
  };
}
