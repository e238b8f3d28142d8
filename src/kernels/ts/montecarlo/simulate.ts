// Monte Carlo, one run after another.

import { extremeView, Forecaster } from "../../../../assembly/forecaster.js";
import { emptyRuns } from "../../../../assembly/general/outcome.js";
import type { Noise } from "../../../../assembly/records/noise.js";
import type { Runs } from "../../../../assembly/records/outcome.js";
import type { Problem } from "../../../../assembly/records/problem.js";
import type { Strategy } from "../../../../assembly/records/rule.js";
import type { Range } from "../../backend.js";
import { experienceOf } from "../adaptive.js";
import { decide } from "../decide.js";
import { fillReach, fillSavings, stackLayers, type Track } from "../savings.js";
import { findHolds } from "./sieve.js";

/**
 * Adds what one unit saved to the run's total. Each time on is the difference of two running sums of δ: that is
 * the form in which the kernel, which visits only starts and stops, can match it to the last bit.
 */
function addSaved({ slots, floor }: Track, sums: Float64Array, on: Uint8Array, runs: Runs, run: number): void {
  let saved = 0;
  let state = 0;
  for (let t = 0; t < slots; t++) {
    if (on[t] === state) continue;
    state = on[t];
    saved += state ? floor - sums[t] : sums[t];
    runs.starts += state;
  }
  runs.saved[run] += state ? saved + sums[slots] : saved;
}

/** The sum of δ before each slot, and after the last. */
function runningSums({ slots, savings }: Track): Float64Array {
  const sums = new Float64Array(slots + 1);
  for (let t = 0; t < slots; t++) sums[t + 1] = sums[t] + savings[t];
  return sums;
}

/** Forecast δ is worked out only where it is read, and then for this many slots more. */
const REVEALED_AHEAD = 1;

export function simulate(
  problem: Problem,
  strategies: readonly Strategy[],
  noise: Noise,
  { from, count }: Range,
): Runs[] {
  const { slots } = problem;
  const layers = stackLayers(problem.units);
  const seen = new Float64Array(slots);
  const forecaster = new Forecaster(noise, problem.measured);
  const view = forecaster.emptyView();
  // Measured δ and Δ are the same in every run.
  const tracks = layers.map((layer): Track => {
    const [savings, reach, floor] = [new Float64Array(slots), new Float64Array(slots), -layer.unit.startupCost];
    fillSavings(problem, layer, problem.measured, savings);
    fillReach(savings, slots, floor, floor, reach);
    const reveal = (first: number, wanted: number): number => {
      const to = Math.min(slots, wanted + REVEALED_AHEAD);
      fillSavings(problem, layer, view, seen, first, to);
      return to;
    };
    return { slots, floor, savings, reach, seen, reveal };
  });
  const extremes = [extremeView(noise, problem.measured, false), extremeView(noise, problem.measured, true)];
  const [low, high] = [new Float64Array(slots), new Float64Array(slots)];
  const holds = layers.map((layer, n) => {
    fillSavings(problem, layer, extremes[0], low);
    fillSavings(problem, layer, extremes[1], high);
    return strategies.map((strategy) => findHolds(tracks[n], strategy[n], low, high));
  });
  const sums = tracks.map(runningSums);
  const experiences = layers.map((_, n) => experienceOf(problem, n));
  const on = new Uint8Array(slots);
  const results = strategies.map(() => emptyRuns(count));
  for (let run = 0; run < count; run++) {
    forecaster.fill(from + run, view);
    for (let n = 0; n < layers.length; n++) {
      for (let s = 0; s < strategies.length; s++) {
        decide(tracks[n], strategies[s][n], on, { experience: experiences[n], holds: holds[n][s] });
        addSaved(tracks[n], sums[n], on, results[s], run);
      }
    }
  }
  return results;
}
