import type { Noise } from "../../../model/records/noise.js";
import type { Problem } from "../../../model/records/problem.js";
import type { Strategy } from "../../../model/records/rule.js";
import type { Range, Runs } from "../../backend.js";
// Monte Carlo, one run after another.
import { experienceOf } from "../adaptive/experience.js";
import { decide } from "../decide.js";
import { fillReach, fillSavings, stackLayers, type Track } from "../savings.js";
import { forecaster } from "./errors.js";

/**
 * Adds what one unit saved to the run's total. Each stretch on is the difference of two running sums of δ: that is
 * the form in which the kernel, which visits only starts and stops, can match it to the last bit.
 */
function addSaved({ slots, floor, savings }: Track, on: Uint8Array, runs: Runs, run: number): void {
  let saved = 0;
  let before = 0;
  let state = 0;
  for (let t = 0; t < slots; t++) {
    if (on[t] !== state) {
      state = on[t];
      saved += state ? floor - before : before;
      runs.starts += state;
    }
    before += savings[t];
  }
  runs.saved[run] += state ? saved + before : saved;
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
    return { slots, floor, savings, reach, seen };
  });
  const experiences = layers.map((_, n) => experienceOf(problem, n));
  const forecast = forecaster(noise, problem.measured);
  const on = new Uint8Array(slots);
  const results = strategies.map((): Runs => ({ saved: new Float64Array(count), starts: 0, forcedStops: 0 }));
  for (let run = 0; run < count; run++) {
    const view = forecast(from + run);
    for (let n = 0; n < layers.length; n++) {
      fillSavings(problem, layers[n], view, seen);
      for (let s = 0; s < strategies.length; s++) {
        decide(tracks[n], strategies[s][n], on, { experience: experiences[n] });
        addSaved(tracks[n], on, results[s], run);
      }
    }
  }
  return results;
}
