// Whole-trace schedules in which each running unit serves its own layer of demand.

import { emptyOutcome } from "../general/outcome.js";
import { Job, Layer } from "../job.js";
import { Outcome, UnitOutcome } from "../records/outcome.js";
import { Doubles, doubles, Ints, ints } from "../target/arrays.js";
import { within } from "../target/lanes.js";
import { experienceOf, turnTo } from "./adaptive.js";
import { decide } from "./decide.js";
import { fillReach, fillSavings } from "./savings.js";
import { Track } from "./track.js";

/** What the unit makes in each slot if it is on, by the paper's three-case rule, and the heat of it that is used. */
function fillOutput(problem: Job, unit: Layer, output: Doubles, recovered: Doubles): void {
  const zero = f64x2.splat(0);
  const capacity = f64x2.splat(unit.capacity);
  const energyCost = f64x2.splat(unit.energyCost);
  const heatRecovery = f64x2.splat(unit.heatRecovery);
  const below = f64x2.splat(unit.below);
  const heatBelow = f64x2.splat(unit.heatBelow);
  const perHeat = f64x2.splat(unit.perHeat);
  const residual = problem.measured.residual;
  const heat = problem.measured.heat;
  const price = problem.measured.price;
  const heatPrice = problem.heatPrice;
  for (let t = 0, slots = problem.slots; t < slots; t += 2) {
    const margin = f64x2.sub(price.pair(t), energyCost);
    const pays = f64x2.gt(f64x2.add(margin, f64x2.mul(heatRecovery, heatPrice.pair(t))), zero);
    const served = v128.and(within(f64x2.sub(residual.pair(t), below), zero, capacity), pays);
    const heatLed = within(f64x2.mul(f64x2.sub(heat.pair(t), heatBelow), perHeat), zero, served);
    output.setPair(t, v128.bitselect(served, heatLed, f64x2.ge(margin, zero)));
    recovered.setPair(t, f64x2.mul(heatRecovery, heatLed));
  }
}

function addRuns(
  outcome: Outcome,
  unit: UnitOutcome,
  switches: Ints,
  count: i32,
  output: Doubles,
  recovered: Doubles,
): void {
  const allOutput = outcome.generatedKw;
  const allRecovered = outcome.recoveredKw;
  let sum: f64 = 0;
  for (let i = 0; i < count; i += 2) {
    const start = switches.at(i);
    const stop = switches.at(i + 1);
    let t = start;
    for (; t + 1 < stop; t += 2) {
      allOutput.setPair(t, f64x2.add(allOutput.pair(t), output.pair(t)));
      allRecovered.setPair(t, f64x2.add(allRecovered.pair(t), recovered.pair(t)));
      sum = sum + output.at(t) + output.at(t + 1);
    }
    if (t < stop) {
      allOutput.set(t, allOutput.at(t) + output.at(t));
      allRecovered.set(t, allRecovered.at(t) + recovered.at(t));
      sum += output.at(t);
    }
    unit.runSlots += stop - start;
    const detail = unit.detail;
    if (!detail) continue;
    memory.fill(changetype<usize>(detail.states) + start, 1, stop - start);
    memory.copy(
      changetype<usize>(detail.outputKw.from(start)),
      changetype<usize>(output.from(start)),
      (stop - start) << 3,
    );
  }
  unit.starts = count >> 1;
  unit.outputKwSlots = sum;
}

export function scheduleLayered(problem: Job, detail: bool): Outcome[] {
  const slots = problem.slots;
  const outcomes: Outcome[] = [];
  for (let s = 0; s < problem.strategies.length; s++) outcomes.push(emptyOutcome(problem, detail));
  const perfect = problem.seen === problem.measured;
  const track = Track.create(slots, perfect);
  const experience = experienceOf(problem);
  const output = doubles(slots);
  const recovered = doubles(slots);
  const switches = ints(slots + 1);
  for (let n = 0; n < problem.unitCount; n++) {
    const unit = problem.unit(n);
    track.floor = -unit.startupCost;
    track.mostLoss = unit.runningCost;
    fillSavings(problem, unit, problem.measured, 0, slots, track.savings);
    if (!perfect) fillSavings(problem, unit, problem.seen, 0, slots, track.seen);
    fillReach(track.savings, slots, track.floor, track.floor, track.reach);
    track.mark();
    if (experience) turnTo(experience, problem, n);
    fillOutput(problem, unit, output, recovered);
    for (let s = 0; s < problem.strategies.length; s++) {
      const result = outcomes[s].units[n];
      addRuns(
        outcomes[s],
        result,
        switches,
        decide(track, problem.strategies[s][n], experience, switches),
        output,
        recovered,
      );
      result.costKwSlots = result.outputKwSlots * unit.energyCost;
    }
  }
  return outcomes;
}
