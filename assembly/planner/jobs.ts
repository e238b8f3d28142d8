// The planner over whole traces. Its problem has the one strategy, whose first rule gives the window.
import { copyVectors, sameVectors, vectorBytes } from "../general/dispatches";
import { BATTERY, HEAT_STORE } from "../general/limits";
import { stateLength } from "../general/operator";
import { recordSlot } from "../general/schedule";
import { allocate, clamp, Doubles, Ints } from "../memory";
import { drawSeries, HEAT, Noise, RENEWABLE } from "../montecarlo/errors";
import { createRuns, runsAt } from "../montecarlo/runs";
import { createOutcomes, Outcome } from "../outcome";
import { Problem, View } from "../problem";
import { Foresight } from "./foresight";
import { Layout } from "./layout";
import { Planner } from "./planner";

function openPlanner(problem: Problem, layout: Layout, runs: i32): Planner {
  const history = problem.history;
  return new Planner(problem, layout, problem.rule(0, 0).window, history.stepsPerDay, history.past.slots, runs);
}

/** `choices` gets the metered flow of every slot, then the battery's, and then the heat store's. */
export function schedulePlanned(problem: Problem, layout: Layout, detail: bool, choices: Doubles): Outcome {
  const planner = openPlanner(problem, layout, 1);
  const outcome = createOutcomes(problem, detail);
  for (let t = 0; t < problem.slots; t++) {
    planner.open(problem.history, t, true);
    planner.step(problem.seen);
    recordSlot(planner.operator, outcome, t);
    choices[t] = planner.operator.metered;
    for (let s = BATTERY; s <= HEAT_STORE; s++) choices[(s + 1) * problem.slots + t] = planner.flows[s];
  }
  return outcome;
}

function forecast(problem: Problem, noise: Noise, run: i32): View {
  const view = changetype<View>(allocate(offsetof<View>()));
  view.residual = Doubles.create(problem.slots);
  view.heat = Doubles.create(problem.slots);
  view.price = problem.measured.price;
  view.load = noise.load;
  if (noise.renewableSpread > 0) drawSeries(noise, run, RENEWABLE, problem.slots, view.residual);
  if (noise.heatSpread > 0) drawSeries(noise, run, HEAT, problem.slots, view.heat);
  for (let t = 0; t < problem.slots; t++) {
    view.residual[t] =
      noise.load[t] - clamp(noise.renewable[t] + view.residual[t] * noise.renewableSpread, 0, noise.renewableCapacity);
    view.heat[t] = clamp(problem.measured.heat[t] + view.heat[t] * noise.heatSpread, 0, Infinity);
  }
  return view;
}

/** The runs go through time together. One in the same state as the last whose slot was settled takes the same step. */
export function simulatePlanned(problem: Problem, layout: Layout, noise: Noise, firstRun: i32, count: i32): usize {
  const planner = openPlanner(problem, layout, count);
  const operator = planner.operator;
  const results = createRuns(problem, count);
  const runs = runsAt(results, 0);
  // A run's state is its stores' levels, and then its operator's.
  const bytes = vectorBytes(8 * (2 + stateLength(problem)));
  const states = allocate(bytes * ((count + 2) as usize));
  const before = states + bytes * (count as usize);
  const after = before + bytes;
  const views = Ints.create(count);
  for (let run = 0; run < count; run++) {
    views[run] = changetype<i32>(forecast(problem, noise, firstRun + run));
    turnTo(planner, run, states + bytes * (run as usize));
    planner.beginAt(problem);
  }
  for (let t = 0; t < problem.slots; t++) {
    planner.open(problem.history, t, true);
    let settledSaving: f64 = NaN;
    for (let run = 0, state = states; run < count; run++, state += bytes) {
      if (!isNaN(settledSaving) && sameVectors(state, before, bytes)) {
        copyVectors(after, state, bytes);
        runs.saved[run] += settledSaving;
        continue;
      }
      turnTo(planner, run, state);
      copyVectors(state, before, bytes);
      const saved = planner.step(changetype<View>(views[run]));
      copyVectors(state, after, bytes);
      settledSaving = planner.settled && operator.starts + operator.forcedStops === 0 ? saved : NaN;
      runs.saved[run] += saved;
      runs.starts += operator.starts;
      runs.forcedStops += operator.forcedStops;
    }
  }
  return results;
}

function turnTo(planner: Planner, run: i32, state: usize): void {
  planner.stretch.run = run;
  planner.levels = changetype<Doubles>(state);
  planner.operator.state = planner.levels.from(2);
}

/** As the host reads it back. */
@unmanaged
class Foreseen {
  saved: f64;
  running: Ints;
  levels: Doubles;
  caps: Doubles;
}

export function foresee(problem: Problem, layout: Layout, trials: i32): Foreseen {
  const foresight = new Foresight(problem, layout);
  foresight.plan(trials);
  return { saved: foresight.saved, running: foresight.running, levels: foresight.levels, caps: foresight.search.caps };
}
