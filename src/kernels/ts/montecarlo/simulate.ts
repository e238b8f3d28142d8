import type { Noise } from "../../../model/records/noise.js";
import type { Problem, View } from "../../../model/records/problem.js";
import type { Strategy } from "../../../model/records/rule.js";
import type { Range, Runs } from "../../backend.js";
// Monte Carlo, one run after another.
import { experienceOf } from "../adaptive/experience.js";
import { decide } from "../decide.js";
import { fillReach, fillSavings, type Layer, stackLayers, type Track } from "../savings.js";
import { forecaster } from "./errors.js";

/**
 * Adds what one unit saved to the run's total. Each stretch on is the difference of two running sums of δ: that is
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

/** Forecast δ is worked out at least this far ahead, so that the loop is worth entering. */
const LEAST_REVEALED = 8;

function revealing(problem: Problem, layer: Layer, view: View, seen: Float64Array): Track["reveal"] {
  let filled = 0;
  return (t, last) => {
    if (last < filled) return;
    const from = Math.max(filled, t + 1);
    filled = Math.min(problem.slots, Math.max(last + 1, from + LEAST_REVEALED));
    fillSavings(problem, layer, view, seen, from, filled);
  };
}

export function simulate(
  problem: Problem,
  strategies: readonly Strategy[],
  noise: Noise,
  { from, count }: Range,
): Runs[] {
  const { slots } = problem;
  const layers = stackLayers(problem.units);
  const seen = new Float64Array(slots);
  // Measured δ and Δ are the same in every run.
  const tracks = layers.map((layer): Track => {
    const [savings, reach, floor] = [new Float64Array(slots), new Float64Array(slots), -layer.unit.startupCost];
    fillSavings(problem, layer, problem.measured, savings);
    fillReach(savings, slots, floor, floor, reach);
    return { slots, floor, savings, reach, seen, reveal: undefined };
  });
  const sums = tracks.map(runningSums);
  const experiences = layers.map((_, n) => experienceOf(problem, n));
  const forecast = forecaster(noise, problem.measured);
  const on = new Uint8Array(slots);
  const results = strategies.map((): Runs => ({ saved: new Float64Array(count), starts: 0, forcedStops: 0 }));
  for (let run = 0; run < count; run++) {
    const view = forecast(from + run);
    for (let n = 0; n < layers.length; n++) {
      for (let s = 0; s < strategies.length; s++) {
        tracks[n].reveal = revealing(problem, layers[n], view, seen);
        decide(tracks[n], strategies[s][n], on, { experience: experiences[n] });
        addSaved(tracks[n], sums[n], on, results[s], run);
      }
    }
  }
  return results;
}
