// Where the worst-case search starts: the paper's adversaries, in whole slots, and random inputs.

import { FULL_LOAD, type LowerBound } from "../../../assembly/records/search.js";
import type { Tuning } from "../../model/theory/policies.js";
import { bestSaving } from "../../model/theory/ratios.js";

export interface Start {
  name: string;
  loads: Float64Array;
}

export const MOST_SLOTS = 4000;

/** How many idle slots take Δ from ceiling to floor. */
function idleSlots({ unit }: Tuning): number {
  return unit.runningCost > 0 ? Math.ceil(unit.startupCost / unit.runningCost) : 0;
}

/** How long one start and one stop can take, with a window to spare on each side. */
export function cycleSlots(tuning: Tuning): number {
  const best = bestSaving(tuning.unit);
  return (best > 0 ? Math.ceil(tuning.unit.startupCost / best) : 0) + idleSlots(tuning) + 2 * (tuning.window + 1);
}

export function paperAdversaries(tuning: Tuning, bound: LowerBound, room: number): Start[] {
  const { unit, window, threshold } = tuning;
  const best = bestSaving(unit);
  if (best <= 0) return [];
  /** The load at which running saves this much, for so many slots. */
  const steady = (saving: number, slots: number): number[] =>
    Array<number>(Math.min(slots, room)).fill(
      Math.min(FULL_LOAD, Math.ceil((FULL_LOAD * (saving + unit.runningCost)) / (best + unit.runningCost))),
    );
  /** Gains `total` at `saving` a slot. */
  const rise = (total: number, saving: number): number[] =>
    total > 0 && saving > 0 ? [...steady(saving, Math.floor(total / saving)), ...steady(total % saving, 1)] : [];
  const idle = steady(-unit.runningCost, idleSlots(tuning) + window + 2);
  const beta = unit.startupCost;
  const inputs = {
    "CHASE's adversary": rise(beta, best),
    "CHASEpp's first adversary": [...rise(beta - threshold, best), ...steady(threshold / (window + 1), window + 1)],
    "CHASEpp's second adversary": [
      ...rise(beta - threshold, best),
      ...steady((0.98 * threshold) / (window + 1), 3 * (window + 1)),
      ...rise(threshold, best),
    ],
    "the lower bound's adversary": [
      ...rise(beta - window * bound.delta2, bound.delta1),
      ...steady(bound.delta2, window),
    ],
  };
  return Object.entries(inputs).map(([name, loads]) => ({
    name,
    loads: Float64Array.from([...loads, ...idle].slice(0, room)),
  }));
}

/** Bursts of random height, then an idle stretch. */
export function randomStart(random: () => number, room: number): Start {
  const length = 2 + Math.floor(random() * (room - 1));
  const [busy, density] = [random() * length, random()];
  const loads = Float64Array.from({ length }, (_, t) =>
    t < busy && random() < density ? Math.round(FULL_LOAD * random()) : 0,
  );
  return { name: "a random input", loads };
}
