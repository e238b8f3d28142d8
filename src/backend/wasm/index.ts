import type { Backend } from "../backend.js";
import { Heap } from "./heap.js";
import type { Kernels } from "./module.js";
import { RUNS } from "./records.js";
import { putNoise, putProblem, takeOutcomes } from "./transfer.js";

/** The Wasm SIMD backend. Each job is copied in, run in one call, and copied out. */
export function wasmBackend(kernels: Kernels): Backend {
  return {
    name: "wasm",
    schedule(problem, strategies, detail) {
      const heap = new Heap(kernels);
      const outcomes = kernels.scheduleLayered(putProblem(heap, problem, strategies), detail);
      return takeOutcomes(heap, outcomes, strategies.length, problem);
    },
    simulate(problem, strategies, noise, { from, count }) {
      const heap = new Heap(kernels);
      const results = kernels.simulate(putProblem(heap, problem, strategies), putNoise(heap, noise), from, count);
      return heap
        .takeRecords(RUNS, results, strategies.length)
        .map((runs) => ({ ...runs, saved: heap.takeDoubles(runs.saved, count) }));
    },
  };
}
