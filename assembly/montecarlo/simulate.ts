// A chunk of Monte Carlo runs in one call: find the events, then play them for each block of 64 runs.

import { Job } from "../job.js";
import { Noise } from "../records/noise.js";
import type { Runs } from "../records/outcome.js";
import { nextStates } from "./events.js";
import { Forecasts } from "./forecasts.js";
import { addLanes, addToLanes, ALL, LANES } from "./lanes.js";
import { nextLearnedStates } from "./learned.js";
import { createMachines, eventAt, Machine, machineAt } from "./machine.js";
import { createRuns } from "./runs.js";
import { Scanner } from "./scanner.js";
import { Sieve } from "./sieve.js";

/** `live` marks the lanes that hold a run: the last block may not be full. */
function play(sieve: Sieve, scanner: Scanner, live: u64): void {
  const end = sieve.problem.slots - 1;
  for (let i = 0; i < sieve.count; i++) {
    const event = eventAt(sieve.events, i);
    const machine = event.machine;
    const before = machine.on;
    const on = machine.shadow ? nextLearnedStates(scanner, event, end) : nextStates(scanner, event, end);
    if (on === before) continue;
    machine.on = on;
    machine.starts += popcnt(on & ~before & live) as i32;
    addToLanes(machine.saved, on & ~before, machine.floor - event.before);
    addToLanes(machine.saved, before & ~on, event.before);
  }
}

/** Moves a finished block into the results, and leaves the machines ready for the next. */
function collect(problem: Job, machines: Machine, results: Runs[], done: i32): void {
  for (let m = 0; m < problem.strategies.length * problem.unitCount; m++) {
    const machine = machineAt(machines, m);
    const runs = results[machine.strategy];
    addToLanes(machine.saved, machine.on, machine.total);
    addLanes(runs.saved.from(done), machine.saved);
    runs.starts += machine.starts;
    machine.reset();
  }
}

export function simulate(problem: Job, noise: Noise, firstRun: i32, count: i32): Runs[] {
  const machines = createMachines(problem);
  const results = createRuns(problem, count);
  const scanner = new Scanner(new Forecasts(problem, noise));
  const sieve = new Sieve(problem, noise, machines, problem.longestWindow());
  for (let done = 0; done < count; done += LANES) {
    const live = ALL >>> max(0, done + LANES - count);
    scanner.startBlock(firstRun + done);
    for (let from = 0; from < problem.slots; from += sieve.tileSlots) {
      if (done === 0 || sieve.tileSlots < problem.slots) sieve.siftTile(from);
      play(sieve, scanner, live);
    }
    collect(problem, machines, results, done);
  }
  return results;
}
