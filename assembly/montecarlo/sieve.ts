// Finds the events, once for all runs. Errors are bounded, and δ rises with demand and price, so scanning the lowest and the
// highest forecast δ settles most slots for every possible error. Rounding keeps order too, so the bounds are exact.

import { Experience } from "../adaptive/experience.js";
import { extremeView } from "../forecaster.js";
import { Job } from "../job.js";
import { experienceOf, turnTo } from "../paper/adaptive.js";
import { fillReach, fillSavings } from "../paper/savings.js";
import { Noise } from "../records/noise.js";
import { View } from "../records/problem.js";
import { Adviser } from "../records/rule.js";
import { CEILING, firstBoundary, FLOOR, NEITHER, walk } from "../scan.js";
import { Doubles, doubles, Ints, ints } from "../target/arrays.js";
import { CAN_BE_OFF, CAN_BE_ON, Event, EVENT_BYTES, eventAt, Machine, machineAt, MAYBE, NO, YES } from "./machine.js";

/** A longer job is sifted in tiles of time, so that memory does not grow with slots times units. */
const MOST_EVENTS = 1 << 20;

/** Whether CHASEpp's test passes, if the ceiling comes first. */
function startPaysWithin(
  threshold: f64,
  level: f64,
  saving: f64,
  floor: f64,
  low: Doubles,
  high: Doubles,
  t: i32,
  last: i32,
): i8 {
  let least = saving;
  let most = saving;
  let mayMeetFloor = false;
  for (let k = t + 1; k <= last; k++) {
    level = (level > 0 ? 0 : level) + low.at(k);
    least += low.at(k);
    most += high.at(k);
    if (level > floor) continue;
    if (most >= 0) return MAYBE;
    mayMeetFloor = true;
  }
  return most < threshold ? NO : least >= threshold && !mayMeetFloor ? YES : MAYBE;
}

/** The states that a guarded unit can take, given the range of the guard's answers and the advice that is possible. */
function guardedStates(low: i32, high: i32, advice: i32): i32 {
  const deferred = low <= NEITHER && high >= NEITHER ? advice : 0;
  return deferred | (low === FLOOR ? CAN_BE_OFF : 0) | (high === CEILING ? CAN_BE_ON : 0);
}

@unmanaged
export class Sieve {
  problem: Job;
  machines: Machine;
  window: i32;
  tileSlots: i32;
  lowView: View;
  highView: View;
  // One unit's series within the tile.
  savings: Doubles;
  reach: Doubles;
  low: Doubles;
  high: Doubles;
  /** Events as they are found, machine by machine, and then in order of time. */
  found: usize;
  events: usize;
  count: i32 = 0;
  places: Ints;
  experience: Experience | null;
  /** The states that the last machine sifted can have after each slot of the tile. */
  possible: Ints;

  constructor(problem: Job, noise: Noise, machines: Machine, window: i32) {
    const experience = experienceOf(problem);
    const machineCount = max(1, problem.unitCount * problem.strategies.length * (experience ? 2 : 1));
    const tileSlots = min(problem.slots, max(1, MOST_EVENTS / machineCount));
    this.problem = problem;
    this.machines = machines;
    this.window = window;
    this.tileSlots = tileSlots;
    this.lowView = extremeView(noise, problem.measured, false);
    this.highView = extremeView(noise, problem.measured, true);
    this.savings = doubles(tileSlots);
    this.reach = doubles(tileSlots);
    this.low = doubles(tileSlots + window);
    this.high = doubles(tileSlots + window);
    this.places = ints(tileSlots + 1);
    this.experience = experience;
    this.possible = ints(tileSlots);
    // Not zeroed: most of this is never touched, and so takes no memory.
    this.found = heap.alloc(((tileSlots * machineCount + 1) as usize) * EVENT_BYTES);
    this.events = heap.alloc(((tileSlots * machineCount) as usize) * EVENT_BYTES);
  }

  /** Tiles must be sifted in turn, from slot 0. */
  siftTile(from: i32): void {
    const problem = this.problem;
    const slots = min(this.tileSlots, problem.slots - from);
    const seenSlots = min(slots + this.window, problem.slots - from);
    this.count = 0;
    for (let n = 0; n < problem.unitCount; n++) {
      const unit = problem.unit(n);
      const first = machineAt(this.machines, n);
      fillSavings(problem, unit, problem.measured, from, slots, this.savings);
      fillSavings(problem, unit, this.lowView, from, seenSlots, this.low);
      fillSavings(problem, unit, this.highView, from, seenSlots, this.high);
      first.level = fillReach(this.savings, slots, first.floor, from === 0 ? first.floor : first.level, this.reach);
      if (this.experience) turnTo(this.experience!, problem, n);
      for (let s = 0; s < problem.strategies.length; s++) {
        const machine = machineAt(first, s * problem.unitCount);
        const shadow = machine.shadow;
        this.siftMachine(shadow ? shadow : machine, from, slots);
        if (shadow) this.siftLearner(machine, from, slots);
      }
    }
    this.sortByTime(from, slots);
  }

  private siftMachine(machine: Machine, from: i32, slots: i32): void {
    if (from === 0) {
      machine.total = 0;
      machine.adviceStates = machine.states = CAN_BE_OFF;
    }
    const floor = machine.floor;
    const guarded = machine.rule.guarded !== 0;
    const advises = machine.rule.adviser !== Adviser.never;
    let total = machine.total;
    for (let t = 0; t < slots; t++) {
      const reach = this.reach.at(t);
      const saving = this.savings.at(t);
      const before = total;
      total += saving;
      // Most slots are settled by the measured values alone.
      const adviceRests =
        !advises || machine.adviceStates === (reach <= floor ? CAN_BE_OFF : reach >= 0 ? CAN_BE_ON : 0);
      const guardRests =
        !guarded || (machine.states === CAN_BE_OFF ? saving <= 0 : machine.states === CAN_BE_ON && saving >= 0);
      this.possible.set(t, machine.states);
      if (adviceRests && guardRests) continue;
      const event = eventAt(this.found, this.count);
      event.reach = reach;
      event.saving = saving;
      event.before = before;
      event.slot = from + t;
      event.machine = machine;
      const end = this.problem.slots - 1 - from;
      const last = min(t + machine.rule.window, end);
      const adviceMoves = this.siftAdvice(event, t, last);
      if ((guarded && this.siftGuard(event, t, last, last === end)) || adviceMoves) this.count++;
      this.possible.set(t, machine.states);
    }
    machine.total = total;
  }

  /** Its shadow must have been sifted last. The promise can make it take any state that the shadow can have. */
  private siftLearner(machine: Machine, from: i32, slots: i32): void {
    let total = from === 0 ? 0 : machine.total;
    let states = from === 0 ? CAN_BE_OFF : machine.states;
    for (let t = 0; t < slots; t++) {
      const saving = this.savings.at(t);
      const before = total;
      total += saving;
      const contested = states & (saving > 0 ? CAN_BE_OFF : saving < 0 ? CAN_BE_ON : 0);
      if (contested === 0) continue;
      const event = eventAt(this.found, this.count);
      event.saving = saving;
      event.before = before;
      event.slot = from + t;
      event.machine = machine;
      this.boundWish(event, t);
      const next = guardedStates(event.offLow, event.offHigh, 0) | this.possible.at(t);
      if (next !== contested) this.count++;
      states = (states & ~contested) | next;
    }
    machine.total = total;
    machine.states = states;
  }

  /** Sets the lowest and highest wish of a unit that learns, and D̂ if any run can need it. */
  private boundWish(event: Event, t: i32): void {
    const floor = event.machine.floor;
    const left = this.problem.slots - 1 - event.slot;
    const window = min(event.machine.rule.window, left);
    const level = (event.saving > 0 ? floor : 0) + event.saving;
    const low = walk(level, floor, this.low, t, t + window);
    const high = walk(level, floor, this.high, t, t + window);
    const open = low < 0 && high > floor && window < left;
    event.reach = open ? changetype<Experience>(this.experience).worth(event.slot, window) : 0;
    event.offLow = (low > floor && low >= -event.reach ? CEILING : FLOOR) as i8;
    event.offHigh = (high > floor && !(high < -event.reach) ? CEILING : FLOOR) as i8;
  }

  /** Returns whether the advice can change. */
  private siftAdvice(event: Event, t: i32, last: i32): bool {
    const machine = event.machine;
    const rule = machine.rule;
    event.starts = event.stops = NO;
    if (rule.adviser === Adviser.never) return false;
    const states = machine.adviceStates;
    const low = firstBoundary(event.reach, machine.floor, this.low, t + 1, last);
    const high = firstBoundary(event.reach, machine.floor, this.high, t + 1, last);
    if (states & CAN_BE_ON && low === FLOOR) event.stops = high === FLOOR ? YES : MAYBE;
    if (states & CAN_BE_OFF && high === CEILING) {
      const pays =
        rule.adviser === Adviser.firstBoundary
          ? YES
          : startPaysWithin(rule.threshold, event.reach, event.saving, machine.floor, this.low, this.high, t, last);
      event.starts = min<i8>(pays, low === CEILING ? YES : MAYBE);
    }
    const kept = states & ~((event.starts === YES ? CAN_BE_OFF : 0) | (event.stops === YES ? CAN_BE_ON : 0));
    machine.adviceStates = kept | (event.starts === NO ? 0 : CAN_BE_ON) | (event.stops === NO ? 0 : CAN_BE_OFF);
    return event.starts !== NO || event.stops !== NO;
  }

  /** Returns whether the unit's state can change. */
  private siftGuard(event: Event, t: i32, last: i32, seesEnd: bool): bool {
    const machine = event.machine;
    const floor = machine.floor;
    const advice = seesEnd ? CAN_BE_OFF : machine.adviceStates;
    let fromOff = 0;
    let fromOn = 0;
    if (machine.states & CAN_BE_OFF) {
      event.offLow = firstBoundary(floor + event.saving, floor, this.low, t + 1, last) as i8;
      event.offHigh = firstBoundary(floor + event.saving, floor, this.high, t + 1, last) as i8;
      fromOff = guardedStates(event.offLow, event.offHigh, advice);
    }
    if (machine.states & CAN_BE_ON) {
      event.onLow = firstBoundary(event.saving, floor, this.low, t + 1, last) as i8;
      event.onHigh = firstBoundary(event.saving, floor, this.high, t + 1, last) as i8;
      fromOn = guardedStates(event.onLow, event.onHigh, advice);
    }
    machine.states = fromOff | fromOn;
    return ((fromOff & CAN_BE_ON) | (fromOn & CAN_BE_OFF)) !== 0;
  }

  /** A counting sort. */
  private sortByTime(from: i32, slots: i32): void {
    const places = this.places;
    memory.fill(changetype<usize>(places), 0, 4 * (slots + 1));
    for (let i = 0; i < this.count; i++) {
      const next = eventAt(this.found, i).slot - from + 1;
      places.set(next, places.at(next) + 1);
    }
    for (let t = 1; t <= slots; t++) places.set(t, places.at(t) + places.at(t - 1));
    for (let i = 0; i < this.count; i++) {
      const source = changetype<usize>(eventAt(this.found, i));
      const t = changetype<Event>(source).slot - from;
      const target = changetype<usize>(eventAt(this.events, places.at(t)));
      places.set(t, places.at(t) + 1);
      v128.store(target, v128.load(source));
      v128.store(target, v128.load(source, 16), 16);
      store<u64>(target, load<u64>(source, 32), 32);
    }
  }
}
