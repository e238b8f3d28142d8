// Monte Carlo on a general plant. The wishes come from the scans, for 64 runs at once. Several such
// blocks go through time together, so that they share each slot's dispatches.

import { PASSIVE } from "../general/meter.js";
import { Operator } from "../general/operator.js";
import { allSavings, Stack } from "../general/savings.js";
import { Job } from "../job.js";
import { Noise } from "../records/noise.js";
import type { Runs } from "../records/outcome.js";
import { Adviser } from "../records/rule.js";
import { Doubles } from "../target/arrays.js";
import { Dispatches } from "./dispatches.js";
import { Forecasts } from "./forecasts.js";
import { Groups } from "./groups.js";
import { ALL, LANES } from "./lanes.js";
import { createMachines, Machine, machineAt } from "./machine.js";
import { createRuns } from "./runs.js";
import { Scanner } from "./scanner.js";
import { LaneWishes } from "./wishes.js";

const MOST_BLOCKS = 16;
/** The forecasts of all blocks must stay in the cache. */
const MOST_ROWS = 1024;

class Block {
  private readonly machines: Machine;
  private readonly wishes: LaneWishes;
  private readonly groups: Groups[] = [];
  /** The place of its first run in the results. */
  private done: i32 = 0;

  constructor(problem: Job, noise: Noise) {
    this.machines = createMachines(problem);
    this.wishes = new LaneWishes(problem, new Scanner(new Forecasts(problem, noise)));
    for (let s = 0; s < problem.strategies.length; s++) this.groups.push(new Groups(problem));
  }

  start(operator: Operator, firstRun: i32, done: i32, count: i32): void {
    const problem = changetype<Job>(operator.problem);
    this.done = done;
    this.wishes.scanner.startBlock(firstRun + done);
    for (let s = 0; s < problem.strategies.length; s++)
      this.groups[s].reset(operator, ALL >>> max(0, done + LANES - count));
    for (let m = 0; m < problem.strategies.length * problem.unitCount; m++) {
      const machine = machineAt(this.machines, m);
      machine.on = problem.limits.units[machine.unit].initialOn ? ALL : 0;
      machine.advice = machine.rule.adviser === Adviser.never ? 0 : machine.on;
      machine.level = machine.on ? 0 : machine.floor;
    }
  }

  step(operator: Operator, dispatches: Dispatches, savings: Doubles[], t: i32, results: Runs[]): void {
    const problem = changetype<Job>(operator.problem);
    const units = problem.unitCount;
    for (let s = 0; s < problem.strategies.length; s++) {
      const runs = results[s];
      for (let n = 0; n < units; n++) this.wishes.addUnit(machineAt(this.machines, s * units + n), t, savings[n][t]);
      this.groups[s].step(operator, dispatches, this.wishes, s, t, runs, runs.saved.from(this.done));
    }
  }
}

export function simulateGeneral(problem: Job, noise: Noise, firstRun: i32, count: i32): Runs[] {
  const results = createRuns(problem, count);
  const savings = allSavings(new Stack(problem, problem.slots));
  const operator = new Operator(problem, PASSIVE);
  const dispatches = new Dispatches(problem);
  const room = MOST_ROWS / ((problem.longestWindow() + 1) * (problem.unitCount + 2));
  const blocks: Block[] = [];
  do blocks.push(new Block(problem, noise));
  while (blocks.length < min(MOST_BLOCKS, room) && blocks.length * LANES < count);
  for (let done = 0; done < count;) {
    let used = 0;
    for (; used < blocks.length && done < count; done += LANES) blocks[used++].start(operator, firstRun, done, count);
    for (let t = 0; t < problem.slots; t++) {
      operator.open(t);
      dispatches.count = 0;
      for (let b = 0; b < used; b++) blocks[b].step(operator, dispatches, savings, t, results);
    }
  }
  return results;
}
