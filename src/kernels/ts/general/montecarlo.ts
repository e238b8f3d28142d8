import type { Noise } from "../../../model/records/noise.js";
import type { GeneralProblem } from "../../../model/records/problem.js";
import type { Strategy } from "../../../model/records/rule.js";
import type { Range, Runs } from "../../backend.js";
import { forecaster } from "../montecarlo/errors.js";
// Monte Carlo on a general plant, one run after another.
import { PASSIVE } from "./meter.js";
import { Operator } from "./operator.js";
import { Wishes } from "./wishes.js";

export function simulateGeneral(
  problem: GeneralProblem,
  strategies: readonly Strategy[],
  noise: Noise,
  { from, count }: Range,
): Runs[] {
  const forecast = forecaster(noise, problem.measured);
  const wishes = new Wishes(problem);
  const operator = new Operator(problem, PASSIVE);
  const results = strategies.map((): Runs => ({ saved: new Float64Array(count), starts: 0, forcedStops: 0 }));
  for (let run = 0; run < count; run++) {
    const view = forecast(from + run);
    strategies.forEach((strategy, s) => {
      wishes.decide(strategy, view);
      operator.reset();
      let saved = 0;
      for (let t = 0; t < problem.slots; t++) {
        wishes.tell(operator, strategy, t);
        operator.open(t);
        saved += operator.step(t);
        results[s].starts += operator.starts;
        results[s].forcedStops += operator.forcedStops;
      }
      results[s].saved[run] = saved;
    });
  }
  return results;
}
