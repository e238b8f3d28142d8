import { adapt, openAccounts } from "../../kernels/ts/adaptive/decide.js";
import { experienceOf } from "../../kernels/ts/adaptive/experience.js";
import { Operator } from "../../kernels/ts/general/operator.js";
import { Stack } from "../../kernels/ts/general/savings.js";
import { slotsInSight, tellWish } from "../../kernels/ts/general/wishes.js";
// One slot's decisions, by the same functions as the TypeScript core. Slot 0 of the problem is now, the rest is the
// forecast, and lists are in merit order.
import { fillOutput } from "../../kernels/ts/layered.js";
import { clamp, fillSavings, stackLayers } from "../../kernels/ts/savings.js";
import { advise, CEILING, firstBoundary, guard, NEITHER } from "../../kernels/ts/scan.js";
import { isGeneral, type Problem, type GeneralProblem, slotsToOutage } from "../../model/records/problem.js";
import type { Strategy } from "../../model/records/rule.js";
import type { Circumstances } from "./reasons.js";
import type { UnitMemory } from "./state.js";

export interface Decision {
  units: Circumstances[];
  recoveredKw: number;
}

function savingsOf(problem: Problem): Float64Array[] {
  const stack = isGeneral(problem) ? new Stack(problem) : undefined;
  return stackLayers(problem.units).map((layer, n) => {
    const savings = new Float64Array(problem.slots);
    if (stack) stack.addUnit(n, problem.measured, savings);
    else fillSavings(problem, layer, problem.measured, savings);
    return savings;
  });
}

function runLayered(problem: Problem, units: readonly Circumstances[]): number {
  const [output, recovered] = [new Float64Array(problem.slots), new Float64Array(problem.slots)];
  return stackLayers(problem.units).reduce((sum, layer, n) => {
    const { after } = units[n];
    fillOutput(problem, layer, output, recovered);
    after.on = after.accounts?.on ?? after.wish;
    after.outputKw = after.on ? output[0] : 0;
    return after.on ? sum + recovered[0] : sum;
  }, 0);
}

function runWithLimits(
  problem: GeneralProblem,
  units: readonly Circumstances[],
  savings: readonly Float64Array[],
): number {
  const operator = new Operator(problem);
  const blocked = problem.units.map(({ startupCost, runningCost }) => -startupCost - runningCost);
  units.forEach(({ rule, before, after }, n) => {
    const limits = problem.limits.units[n];
    const last = Math.min(limits.warning, rule.window, problem.slots - 1);
    tellWish(operator, n, limits, rule, after.wish ? slotsInSight(savings[n], blocked[n], 0, last) : 0, 0);
    [operator.on[n], operator.hold[n], operator.output[n]] = [+before.on, before.hold, before.outputKw];
  });
  operator.step(0);
  return units.reduce((sum, unit, n) => {
    const { outages, minOutput, minUp } = problem.limits.units[n];
    Object.assign(unit.after, { on: operator.on[n] === 1, hold: operator.hold[n], outputKw: operator.output[n] });
    unit.limits = {
      inOutage: slotsToOutage(outages, 0) === 0,
      tripped: operator.tripped[n] === 1,
      blocked: minOutput > 0 && savings[n][0] === blocked[n],
      tooLateToStart: operator.slotsLeft[n] < minUp,
    };
    return sum + problem.units[n].heatRecovery * operator.output[n];
  }, 0);
}

/** `slotsLeft` is how many slots follow this one, if the end of the data is known. */
export function decideSlot(
  problem: Problem,
  strategy: Strategy,
  memories: readonly UnitMemory[],
  slotsLeft: number,
): Decision {
  const savings = savingsOf(problem);
  const units = memories.map((before, n): Circumstances => {
    const [rule, seen, floor] = [strategy[n], savings[n], -problem.units[n].startupCost];
    const last = Math.min(rule.window, problem.slots - 1);
    const reach = before.level + seen[0];
    const advice = advise(rule, before.advice, reach, seen[0], floor, seen, 0, last);
    const settled = rule.guarded
      ? guard(before.wish, seen[0], floor, seen, 0, last, slotsLeft <= rule.window)
      : NEITHER;
    const endsUnsettled = settled !== NEITHER && guard(before.wish, seen[0], floor, seen, 0, last, false) === NEITHER;
    const after = {
      ...before,
      level: clamp(reach, floor, 0),
      advice,
      wish: settled === NEITHER ? advice : settled === CEILING,
    };
    const experience = rule.allowance > 0 && !isGeneral(problem) ? experienceOf(problem, n) : undefined;
    after.accounts = experience && { ...(before.accounts ?? { ...openAccounts(before.on), slots: 0 }) };
    if (experience && after.accounts) {
      const moment = {
        t: 0,
        last,
        seesEnd: slotsLeft <= rule.window,
        hours: ++after.accounts.slots * problem.slotHours,
      };
      adapt(after.accounts, rule, { floor, savings: seen, seen }, experience, moment, after.wish);
    }
    return { rule, before, after, settled, endsUnsettled, boundary: firstBoundary(reach, floor, seen, 1, last) };
  });
  return {
    units,
    recoveredKw: isGeneral(problem) ? runWithLimits(problem, units, savings) : runLayered(problem, units),
  };
}
