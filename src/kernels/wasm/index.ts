import { isGeneral } from "../../model/records/problem.js";
import type { Backend } from "../backend.js";
import { Heap } from "./heap.js";
import type { Kernels } from "./module.js";
import { BOUND, CLIMB, RUNS } from "./records.js";
import { putNoise, putProblem, takeOutcomes } from "./transfer.js";

/** The Wasm SIMD backend. Each job is copied in, run in one call, and copied out. */
export function wasmBackend(kernels: Kernels): Backend {
  return {
    name: "wasm",
    schedule(problem, strategies, detail) {
      const heap = new Heap(kernels);
      const outcomes = kernels[isGeneral(problem) ? "scheduleGeneral" : "scheduleLayered"](
        putProblem(heap, problem, strategies),
        detail,
      );
      return takeOutcomes(heap, outcomes, strategies.length, problem);
    },
    simulate(problem, strategies, noise, { from, count }) {
      const heap = new Heap(kernels);
      const results = kernels[isGeneral(problem) ? "simulateGeneral" : "simulate"](
        putProblem(heap, problem, strategies),
        putNoise(heap, noise),
        from,
        count,
      );
      return heap
        .takeRecords(RUNS, results, strategies.length)
        .map((runs) => ({ ...runs, saved: heap.takeDoubles(runs.saved, count) }));
    },
    lowerBound(bound) {
      const heap = new Heap(kernels);
      const pointer = heap.putRecords(BOUND, [{ ...bound, ratio: 1, delta1: 0, delta2: 0 }]);
      kernels.lowerBound(pointer);
      const [{ ratio, delta1, delta2 }] = heap.takeRecords(BOUND, pointer, 1);
      return { ratio, delta1, delta2 };
    },
    climb(problem, rule, { start, ...climb }) {
      const heap = new Heap(kernels);
      const loads = heap.allocate(8 * problem.slots);
      heap.borrowDoubles(loads, start.length).set(start);
      const pointer = heap.putRecords(CLIMB, [{ ...climb, ratio: 0, loads, length: start.length }]);
      kernels.climb(putProblem(heap, problem, [[rule]]), pointer);
      const [{ ratio, length }] = heap.takeRecords(CLIMB, pointer, 1);
      return { loads: heap.takeDoubles(loads, length), ratio };
    },
  };
}
