// Monte Carlo on a general plant. The wishes come from the scans of ../montecarlo, for 64 runs at once. Several such
// blocks go through time together, so that they share each slot's dispatches.
import { Doubles } from "../memory";
import { Noise } from "../montecarlo/errors";
import { Forecasts } from "../montecarlo/forecasts";
import { ALL, LANES } from "../montecarlo/lanes";
import { createMachines, Machine, machineAt } from "../montecarlo/machine";
import { createRuns, runsAt } from "../montecarlo/runs";
import { Scanner } from "../montecarlo/scanner";
import { NEVER, Problem } from "../problem";
import { Dispatches } from "./dispatches";
import { Groups } from "./groups";
import { PASSIVE } from "./meter";
import { Operator } from "./operator";
import { allSavings, Stack } from "./savings";
import { Wishes } from "./wishes";

const MOST_BLOCKS = 16;
/** The forecasts of all blocks must stay in the cache. */
const MOST_ROWS = 1024;

class Block {
  private readonly machines: Machine;
  private readonly wishes: Wishes;
  private readonly groups: Groups[] = [];
  /** The place of its first run in the results. */
  private done: i32 = 0;

  constructor(problem: Problem, noise: Noise) {
    this.machines = createMachines(problem);
    this.wishes = new Wishes(problem, new Scanner(new Forecasts(problem, noise)));
    for (let s = 0; s < problem.strategyCount; s++) this.groups.push(new Groups(problem));
  }

  start(operator: Operator, firstRun: i32, done: i32, count: i32): void {
    const problem = operator.problem;
    this.done = done;
    this.wishes.scanner.startBlock(firstRun + done);
    for (let s = 0; s < problem.strategyCount; s++)
      this.groups[s].reset(operator, ALL >>> max(0, done + LANES - count));
    for (let m = 0; m < problem.strategyCount * problem.unitCount; m++) {
      const machine = machineAt(this.machines, m);
      machine.on = problem.limits.unit(machine.unit).initialOn ? ALL : 0;
      machine.advice = machine.rule.adviser === NEVER ? 0 : machine.on;
      machine.level = machine.on ? 0 : machine.floor;
    }
  }

  step(operator: Operator, dispatches: Dispatches, savings: Doubles, t: i32, results: usize): void {
    const problem = operator.problem;
    const units = problem.unitCount;
    for (let s = 0; s < problem.strategyCount; s++) {
      const runs = runsAt(results, s);
      for (let n = 0; n < units; n++)
        this.wishes.addUnit(machineAt(this.machines, s * units + n), t, savings.at(n * (problem.slots + 1) + t));
      this.groups[s].step(operator, dispatches, this.wishes, s, t, runs, runs.saved.from(this.done));
    }
  }
}

export function simulateGeneral(problem: Problem, noise: Noise, firstRun: i32, count: i32): usize {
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
