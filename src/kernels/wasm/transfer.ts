// Turns the engine's objects into the kernels' records, and back.
import type { Block, Layout, Moves } from "../../model/records/layout.js";
import type { Noise } from "../../model/records/noise.js";
import { type History, isGeneral, type PlantLimits, type Problem, type View } from "../../model/records/problem.js";
import { learns, type Strategy } from "../../model/records/rule.js";
import type { Outcome, Runs } from "../backend.js";
import { stackLayers } from "../ts/savings.js";
import type { Heap } from "./heap.js";
import type { Pointer } from "./module.js";
import {
  BLOCK,
  CHARGE,
  HISTORY,
  KIND,
  LAYOUT,
  MOVES,
  NOISE,
  OUTAGES,
  OUTCOME,
  PLANT_LIMITS,
  PROBLEM,
  RULE,
  RUNS,
  STORE,
  UNIT,
  UNIT_LIMITS,
  UNIT_OUTCOME,
  VIEW,
} from "./records.js";

function putView(heap: Heap, view: View, withLoad: boolean): Pointer {
  const [residual, heat, price] = [view.residual, view.heat, view.price].map((values) => heap.putDoubles(values));
  return heap.putRecords(VIEW, [{ residual, heat, price, load: withLoad ? heap.putDoubles(view.load) : 0 }]);
}

function putLimits(heap: Heap, limits: PlantLimits): Pointer {
  const putOutages = (ends: readonly number[]): Pointer =>
    heap.putRecords(OUTAGES, [{ count: ends.length, ends: heap.putInts(ends) }]);
  const units = limits.units.map((unit) => ({ ...unit, outages: putOutages(unit.outages) }));
  return heap.putRecords(PLANT_LIMITS, [
    {
      ...limits,
      units: heap.putRecords(UNIT_LIMITS, units),
      stores: heap.putRecords(STORE, limits.stores),
      charges: heap.putRecords(CHARGE, limits.charges),
      chargeCount: limits.charges.length,
      fuelPrice: heap.putDoubles(limits.fuelPrice),
      exportPrice: heap.putDoubles(limits.exportPrice),
      gridOutages: putOutages(limits.gridOutages),
      charged: heap.putInts(limits.charged),
      months: heap.putInts(limits.months),
    },
  ]);
}

function putBlocks(heap: Heap, blocks: readonly Block[]): Pointer {
  const ints = (...lists: Int32Array[]): Pointer[] => lists.map((list) => heap.putInts(list));
  const putMoves = ({ first, targets, costs }: Moves): Pointer =>
    heap.putRecords(MOVES, [
      { first: heap.putInts(first), targets: heap.putInts(targets), costs: heap.putDoubles(costs) },
    ]);
  const records = blocks.map((block) => {
    const kinds = block.kinds.map((kind) => {
      const [members, running, stopping] = ints(kind.members, kind.running, kind.stopping);
      return {
        ...kind,
        members,
        running,
        stopping,
        moves: putMoves(kind.moves),
        movesWithin: putMoves(kind.movesWithin),
      };
    });
    const [setOf, running, atEdge, levels] = ints(block.setOf, block.running, block.atEdge, block.levels);
    return { ...block, kinds: heap.putRecords(KIND, kinds), kindCount: kinds.length, setOf, running, atEdge, levels };
  });
  return heap.putRecords(BLOCK, records);
}

export function putLayout(heap: Heap, { blocks, sketch }: Layout): Pointer {
  return heap.putRecords(LAYOUT, [
    { blocks: putBlocks(heap, blocks), blockCount: blocks.length, sketch: putBlocks(heap, [sketch]) },
  ]);
}

function putHistory(heap: Heap, history: History): Pointer {
  const [known, offsets] = [history.known, history.offsets].map((values) => heap.putDoubles(values));
  return heap.putRecords(HISTORY, [{ ...history, past: putProblem(heap, history.past, []), known, offsets }]);
}

export function putProblem(heap: Heap, problem: Problem, strategies: readonly Strategy[]): Pointer {
  const measured = putView(heap, problem.measured, isGeneral(problem));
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
      seen: problem.seen === problem.measured ? measured : putView(heap, problem.seen, isGeneral(problem)),
      heatPrice: heap.putDoubles(problem.heatPrice),
      strategyCount: strategies.length,
      rules: heap.putRecords(RULE, strategies.flat()),
      limits: isGeneral(problem) ? putLimits(heap, problem.limits) : 0,
      history: problem.history && strategies.some(learns) ? putHistory(heap, problem.history) : 0,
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
      noLoadCost: unit.noLoadCost,
      detail: unit.states
        ? { states: heap.takeBytes(unit.states, slots), outputKw: heap.takeDoubles(unit.output, slots) }
        : undefined,
    })),
  }));
}

export function takeRuns(heap: Heap, pointer: Pointer, strategies: number, count: number): Runs[] {
  return heap
    .takeRecords(RUNS, pointer, strategies)
    .map((runs) => ({ ...runs, saved: heap.takeDoubles(runs.saved, count) }));
}
