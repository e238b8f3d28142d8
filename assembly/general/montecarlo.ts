import { Ints } from "../memory";
import { Noise } from "../montecarlo/errors";
import { Forecasts } from "../montecarlo/forecasts";
import { ALL, LANES } from "../montecarlo/lanes";
import { createMachines, machineAt } from "../montecarlo/machine";
import { createRuns, runsAt } from "../montecarlo/runs";
import { Scanner } from "../montecarlo/scanner";
import { NEVER, Problem } from "../problem";
import { Groups } from "./groups";
// Monte Carlo on a general plant. The wishes come from the scans of ../montecarlo, for 64 runs at once.
import { PASSIVE } from "./meter";
import { Operator } from "./operator";
import { allSavings, Stack } from "./savings";
import { Wishes } from "./wishes";

export function simulateGeneral(problem: Problem, noise: Noise, firstRun: i32, count: i32): usize {
  const units = problem.unitCount;
  const machines = createMachines(problem);
  const results = createRuns(problem, count);
  const savings = allSavings(new Stack(problem, problem.slots));
  const scanner = new Scanner(new Forecasts(problem, noise));
  const operator = new Operator(problem, PASSIVE);
  const wishes = new Wishes(problem, scanner);
  const groups = Ints.create(problem.strategyCount);
  for (let s = 0; s < problem.strategyCount; s++) groups.set(s, changetype<i32>(new Groups(problem)));
  for (let done = 0; done < count; done += LANES) {
    scanner.forecasts.startBlock(firstRun + done);
    for (let s = 0; s < problem.strategyCount; s++)
      changetype<Groups>(groups.at(s)).reset(operator, ALL >>> max(0, done + LANES - count));
    for (let m = 0; m < problem.strategyCount * units; m++) {
      const machine = machineAt(machines, m);
      machine.on = problem.limits.unit(machine.unit).initialOn ? ALL : 0;
      machine.advice = machine.rule.adviser === NEVER ? 0 : machine.on;
      machine.level = machine.on ? 0 : machine.floor;
    }
    for (let t = 0; t < problem.slots; t++) {
      operator.open(t);
      for (let s = 0; s < problem.strategyCount; s++) {
        for (let n = 0; n < units; n++)
          wishes.addUnit(machineAt(machines, s * units + n), t, savings.at(n * (problem.slots + 1) + t));
        changetype<Groups>(groups.at(s)).step(
          operator,
          wishes,
          s,
          t,
          runsAt(results, s),
          runsAt(results, s).saved.from(done),
        );
      }
    }
  }
  return results;
}
