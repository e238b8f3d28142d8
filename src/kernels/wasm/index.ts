import { isGeneral } from "../../model/records/problem.js";
import { plannedStrategy } from "../../model/records/rule.js";
import type { Backend } from "../backend.js";
import { type PlannedProblem, type Planning, withPlanning } from "../planned.js";
import { Heap } from "./heap.js";
import { instantiateKernels, type Kernels, type LaneKernels, type Modules, type Pointer } from "./module.js";
import { BOUND, CLIMB, FORESEEN } from "./records.js";
import { putLayout, putNoise, putProblem, takeOutcomes, takeRuns } from "./transfer.js";

function wasmPlanning(kernels: Kernels): Planning {
  const put = (heap: Heap, problem: PlannedProblem, window: number): [problem: Pointer, layout: Pointer] => [
    putProblem(heap, problem, [plannedStrategy(window)]),
    putLayout(heap, problem.layout),
  ];
  return {
    schedule(problem, window, detail) {
      const heap = new Heap(kernels);
      const choices = heap.allocate(3 * 8 * problem.slots);
      const [outcome] = takeOutcomes(
        heap,
        kernels.schedulePlanned(...put(heap, problem, window), detail, choices),
        1,
        problem,
      );
      const [meteredKw, ...storeKw] = [0, 1, 2].map((i) =>
        heap.takeDoubles(choices + 8 * i * problem.slots, problem.slots),
      );
      return {
        ...outcome,
        generatedKw: outcome.generatedKw.slice(),
        recoveredKw: outcome.recoveredKw.slice(),
        choices: { meteredKw, storeKw },
      };
    },
    simulate(problem, window, noise, { from, count }) {
      const heap = new Heap(kernels);
      const results = kernels.simulatePlanned(...put(heap, problem, window), putNoise(heap, noise), from, count);
      return takeRuns(heap, results, 1, count)[0];
    },
  };
}

/** The Wasm SIMD backend. Each job is copied in, run in one call, and copied out. */
export function wasmBackend(kernels: Kernels, lanes?: LaneKernels): Backend {
  const core: Backend = {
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
      if (!lanes) throw new Error("This backend was opened without the kernels for simulations.");
      const heap = new Heap(lanes);
      const results = lanes[isGeneral(problem) ? "simulateGeneral" : "simulate"](
        putProblem(heap, problem, strategies),
        putNoise(heap, noise),
        from,
        count,
      );
      return takeRuns(heap, results, strategies.length, count);
    },
    foresee(problem, layout, trials) {
      const heap = new Heap(kernels);
      const [{ saved, running, levels, caps }] = heap.takeRecords(
        FORESEEN,
        kernels.foresee(putProblem(heap, problem, []), putLayout(heap, layout), trials),
        1,
      );
      const { slots, limits } = problem;
      const kinds = layout.blocks.reduce((sum, block) => sum + block.kinds.length, 0);
      const months = limits.charges.length > 0 ? limits.months[slots - 1] - limits.months[0] + 1 : 0;
      return {
        saved,
        running: heap.takeInts(running, kinds * slots),
        levels: heap.takeDoubles(levels, 2 * slots),
        caps: heap.takeDoubles(caps, months * limits.charges.length),
      };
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
  return withPlanning(core, wasmPlanning(kernels));
}

export function openWasm({ main, lanes }: Modules): Backend {
  return wasmBackend(instantiateKernels(main), lanes && instantiateKernels<LaneKernels>(lanes));
}
