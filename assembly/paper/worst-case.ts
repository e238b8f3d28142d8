// Climbs towards the loads on which a rule does worst against the optimum, by small random changes.

import { Experience } from "../adaptive/experience.js";
import { Job } from "../job.js";
import { GOLDEN, mix } from "../random.js";
import { History, View } from "../records/problem.js";
import { type Attack, type Climb, FULL_LOAD } from "../records/search.js";
import { Doubles, doubles, Ints, ints } from "../target/arrays.js";
import { experienceOf, turnTo } from "./adaptive.js";
import { decide, decideOffline } from "./decide.js";
import { fillReach, fillSavings } from "./savings.js";
import { Track } from "./track.js";

let counter: i32 = 0;

/** A whole number from 0 to `count` − 1. */
function roll(count: i32): i32 {
  counter += GOLDEN;
  return ((mix(counter) as u32) % (count as u32)) as i32;
}

function copy(to: Doubles, from: Doubles, count: i32): void {
  memory.copy(changetype<usize>(to), changetype<usize>(from), count << 3);
}

/** Changes the first `length` loads in place, and returns their new length. */
function mutate(loads: Doubles, length: i32, room: i32): i32 {
  const at = roll(length);
  const end = roll(2) === 0 ? at + 1 : min(length, at + 1 + roll(1 << roll(7)));
  const size: f64 = 1 + roll(FULL_LOAD >> roll(12));
  const nudge = roll(2) === 0 ? size : -size;
  const kind = roll(8);
  if (kind === 0 && length - (end - at) >= 2) {
    copy(loads.from(at), loads.from(end), length - end);
    return length - (end - at);
  }
  if (kind === 1 && length + (end - at) <= room) {
    copy(loads.from(end), loads.from(at), length - at);
    return length + (end - at);
  }
  if (kind === 2 || kind === 3) {
    const load: f64 = kind === 2 ? 0 : nudge < 0 ? FULL_LOAD : roll(FULL_LOAD);
    for (let t = at; t < end; t++) loads.set(t, load);
  } else if (kind <= 5) {
    for (let t = at; t < end; t++) loads.set(t, min<f64>(max(loads.at(t) + nudge, 0), FULL_LOAD));
  } else {
    const other = roll(length);
    const moved = min(min(size, loads.at(at)), FULL_LOAD - loads.at(other));
    loads.set(at, loads.at(at) - moved);
    loads.set(other, loads.at(other) + moved);
  }
  return length;
}

function savedBy(track: Track, switches: Ints, count: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < count; i += 2) {
    sum += track.floor;
    for (let t = switches.at(i); t < switches.at(i + 1); t++) sum += track.savings.at(t);
  }
  return sum;
}

/** Brings the history's demand into line with the first `slots` slots. */
function retell(history: History, view: View, slots: i32): void {
  let demand: f64 = 0;
  let warmth: f64 = 0;
  for (let t = 0, count = 1, step = 0; t < slots; t++, count++) {
    demand += view.residual.at(t);
    warmth += view.heat.at(t);
    if (history.known.at(t) === step) continue;
    history.past.measured.residual.set(step, demand / count);
    history.past.measured.heat.set(step++, warmth / count);
    demand = warmth = count = 0;
  }
}

/** Writes the loads into the problem's demand, and costs them. */
function ratioOf(
  problem: Job,
  track: Track,
  experience: Experience | null,
  switches: Ints,
  loads: Doubles,
  slots: i32,
): f64 {
  const unit = problem.unit(0);
  const view = problem.measured;
  let demand: f64 = 0;
  for (let t = 0; t < slots; t++) {
    const load = (loads.at(t) * unit.capacity) / FULL_LOAD;
    view.residual.set(t, load);
    view.heat.set(t, load * unit.heatRecovery);
    demand += load;
  }
  track.slots = slots;
  fillSavings(problem, unit, view, 0, slots, track.savings);
  fillReach(track.savings, slots, track.floor, track.floor, track.reach);
  track.mark();
  if (experience) {
    retell(problem.history!, view, slots);
    turnTo(experience, problem, 0);
  }
  const gridOnly = demand * problem.slotHours * (view.price.at(0) + unit.heatRecovery * problem.heatPrice.at(0));
  const optimum = gridOnly - savedBy(track, switches, decideOffline(track, switches));
  return optimum > 1e-9 * gridOnly
    ? (gridOnly - savedBy(track, switches, decide(track, problem.strategies[0][0], experience, switches))) / optimum
    : 1;
}

export function climb(problem: Job, search: Climb): Attack {
  const best: Attack = { loads: doubles(problem.slots), ratio: 0 };
  const track = Track.create(problem.slots, true);
  const switches = ints(problem.slots + 1);
  track.floor = -problem.unit(0).startupCost;
  track.mostLoss = problem.unit(0).runningCost;
  const experience = experienceOf(problem);
  counter = mix(search.seed);
  let current = doubles(problem.slots);
  let trial = doubles(problem.slots);
  let length = search.start.length;
  let bestLength = length;
  copy(best.loads, search.start, length);
  copy(current, best.loads, length);
  let ratio = (best.ratio = ratioOf(problem, track, experience, switches, current, length));
  for (let step = 0; step < search.steps; step++) {
    copy(trial, current, length);
    const trialLength = mutate(trial, length, problem.slots);
    const trialRatio = ratioOf(problem, track, experience, switches, trial, trialLength);
    const left = 1 - (step as f64) / search.steps;
    if (trialRatio < ratio - search.slack * left * left * left) continue;
    const spare = current;
    current = trial;
    trial = spare;
    length = trialLength;
    ratio = trialRatio;
    if (ratio <= best.ratio) continue;
    copy(best.loads, current, length);
    bestLength = length;
    best.ratio = ratio;
  }
  best.loads.length = bestLength;
  return best;
}
