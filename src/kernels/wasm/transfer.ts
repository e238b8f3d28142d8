// Turns the engine's objects into the kernels' records, and back.
import type { Noise } from "../../model/records/noise.js";
import { type History, isGeneral, type PlantLimits, type Problem, type View } from "../../model/records/problem.js";
import type { Strategy } from "../../model/records/rule.js";
import type { Outcome } from "../backend.js";
import { stackLayers } from "../ts/savings.js";
import type { Heap } from "./heap.js";
import type { Pointer } from "./module.js";
import {
  HISTORY,
  NOISE,
  OUTCOME,
  PLANT_LIMITS,
  PROBLEM,
  RULE,
  UNIT,
  UNIT_LIMITS,
  UNIT_OUTCOME,
  VIEW,
} from "./records.js";

function putView(heap: Heap, view: View): Pointer {
  const [residual, heat, price] = [view.residual, view.heat, view.price].map((values) => heap.putDoubles(values));
  return heap.putRecords(VIEW, [{ residual, heat, price }]);
}

function putLimits(heap: Heap, limits: PlantLimits): Pointer {
  const units = limits.units.map((unit) => ({
    ...unit,
    outages: heap.putDoubles(unit.outages),
    outageEnds: unit.outages.length,
  }));
  const [fuelPrice, exportPrice] = [limits.fuelPrice, limits.exportPrice].map((values) => heap.putDoubles(values));
  return heap.putRecords(PLANT_LIMITS, [
    { ...limits, units: heap.putRecords(UNIT_LIMITS, units), fuelPrice, exportPrice },
  ]);
}

function putHistory(heap: Heap, history: History): Pointer {
  const [known, offsets] = [history.known, history.offsets].map((values) => heap.putDoubles(values));
  return heap.putRecords(HISTORY, [{ ...history, past: putProblem(heap, history.past, []), known, offsets }]);
}

export function putProblem(heap: Heap, problem: Problem, strategies: readonly Strategy[]): Pointer {
  const measured = putView(heap, problem.measured);
  const units = stackLayers(problem.units).map(({ unit, below, heatBelow, perHeat }) => {
    const { capacity, startupCost, runningCost, energyCost, heatRecovery } = unit;
    return { capacity, startupCost, runningCost, energyCost, heatRecovery, below, heatBelow, perHeat };
  });
  return heap.putRecords(PROBLEM, [
    {
      slotHours: problem.slotHours,
      slots: problem.slots,
      unitCount: units.length,
      units: heap.putRecords(UNIT, units),
      measured,
      seen: problem.seen === problem.measured ? measured : putView(heap, problem.seen),
      heatPrice: heap.putDoubles(problem.heatPrice),
      strategyCount: strategies.length,
      rules: heap.putRecords(RULE, strategies.flat()),
      limits: isGeneral(problem) ? putLimits(heap, problem.limits) : 0,
      history: problem.history ? putHistory(heap, problem.history) : 0,
    },
  ]);
}

export function putNoise(heap: Heap, noise: Noise): Pointer {
  const [draws, reshape, load, renewable] = [noise.draws, noise.reshape, noise.load, noise.renewable].map((values) =>
    heap.putDoubles(values),
  );
  return heap.putRecords(NOISE, [{ ...noise, draws, reshape, load, renewable }]);
}

export function takeOutcomes(heap: Heap, pointer: Pointer, count: number, { slots, units }: Problem): Outcome[] {
  return heap.takeRecords(OUTCOME, pointer, count).map((outcome) => ({
    generatedKw: heap.borrowDoubles(outcome.generated, slots),
    recoveredKw: heap.borrowDoubles(outcome.recovered, slots),
    units: heap.takeRecords(UNIT_OUTCOME, outcome.units, units.length).map((unit) => ({
      starts: unit.starts,
      runSlots: unit.runSlots,
      forcedStops: unit.forcedStops,
      outputKwSlots: unit.outputKwSlots,
      costKwSlots: unit.costKwSlots,
      detail: unit.states
        ? { states: heap.takeBytes(unit.states, slots), outputKw: heap.takeDoubles(unit.output, slots) }
        : undefined,
    })),
  }));
}
