// The planner over whole traces. Its problem has the one strategy, whose first rule gives the window.
import { BATTERY, HEAT_STORE } from "../general/limits";
import { recordSlot } from "../general/schedule";
import { allocate, clamp, Doubles, Ints } from "../memory";
import { drawSeries, HEAT, Noise, RENEWABLE } from "../montecarlo/errors";
import { createRuns, runsAt } from "../montecarlo/runs";
import { createOutcomes, Outcome } from "../outcome";
import { Problem, View } from "../problem";
import { Foresight } from "./foresight";
import { Layout } from "./layout";
import { Lessons } from "./lessons";
import { Planner } from "./planner";

function openPlanner(problem: Problem, layout: Layout, keepsLessons: bool): Planner {
  const history = problem.history;
  const lessons = new Lessons(problem, layout, history.stepsPerDay, history.past.slots, keepsLessons);
  return new Planner(problem, layout, lessons, problem.rule(0, 0).window);
}

/** `choices` gets the metered flow of every slot, then the battery's, and then the heat store's. */
export function schedulePlanned(problem: Problem, layout: Layout, detail: bool, choices: Doubles): Outcome {
  const planner = openPlanner(problem, layout, false);
  const outcome = createOutcomes(problem, detail);
  for (let t = 0; t < problem.slots; t++) {
    planner.step(problem.history, problem.seen, t, true);
    recordSlot(planner.operator, outcome, t);
    choices[t] = planner.operator.metered;
    for (let s = BATTERY; s <= HEAT_STORE; s++) choices[(s + 1) * problem.slots + t] = planner.flows[s];
  }
  return outcome;
}

function forecast(problem: Problem, noise: Noise, run: i32, view: View): void {
  if (noise.renewableSpread > 0) drawSeries(noise, run, RENEWABLE, problem.slots, view.residual);
  if (noise.heatSpread > 0) drawSeries(noise, run, HEAT, problem.slots, view.heat);
  for (let t = 0; t < problem.slots; t++) {
    view.residual[t] =
      noise.load[t] - clamp(noise.renewable[t] + view.residual[t] * noise.renewableSpread, 0, noise.renewableCapacity);
    view.heat[t] = clamp(problem.measured.heat[t] + view.heat[t] * noise.heatSpread, 0, Infinity);
  }
}

export function simulatePlanned(
  problem: Problem,
  layout: Layout,
  noise: Noise,
  firstRun: i32,
  count: i32,
  keepsLessons: bool,
): usize {
  const planner = openPlanner(problem, layout, keepsLessons);
  const results = createRuns(problem, count);
  const runs = runsAt(results, 0);
  const view = changetype<View>(allocate(offsetof<View>()));
  view.residual = Doubles.create(problem.slots);
  view.heat = Doubles.create(problem.slots);
  view.price = problem.measured.price;
  view.load = noise.load;
  for (let run = 0; run < count; run++) {
    forecast(problem, noise, firstRun + run, view);
    planner.reset();
    for (let t = 0; t < problem.slots; t++) {
      runs.saved[run] += planner.step(problem.history, view, t, true);
      runs.starts += planner.operator.starts;
      runs.forcedStops += planner.operator.forcedStops;
    }
  }
  return results;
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
