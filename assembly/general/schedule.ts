import { allocate, clamp, Doubles } from "../memory";
import { createOutcomes, Outcome } from "../outcome";
import { FIRST_BOUNDARY, NEVER, Problem, Rule } from "../problem";
import { CEILING, firstBoundary, NEITHER, startPays } from "../scan";
// Whole-trace schedules of general plants under online policies.
import { PASSIVE } from "./meter";
import { Operator, STARTING } from "./operator";
import { allSavings, blockedSaving, Stack } from "./savings";
import { NO_END_IN_SIGHT, tellWish } from "./wishes";

const FORCED_STOP: u8 = 2;

/** What the rule would have the unit do without limits: a byte for each slot. */
function fillWishes(problem: Problem, n: i32, rule: Rule, savings: Doubles, seen: Doubles, wishes: usize): void {
  const floor = -problem.unit(n).startupCost;
  const ahead = min(problem.limits.unit(n).warning, rule.window);
  const end = problem.slots - 1;
  let on = problem.limits.unit(n).initialOn !== 0;
  let advice = on && rule.adviser !== NEVER;
  let level: f64 = on ? 0 : floor;
  for (let t = 0; t <= end; t++) {
    const last = min(t + rule.window, end);
    const saving = savings.at(t);
    const reach = level + saving;
    level = clamp(reach, floor, 0);
    if (rule.adviser !== NEVER) {
      const boundary = firstBoundary(reach, floor, seen, t + 1, last);
      if (boundary !== CEILING) advice = advice && boundary === NEITHER;
      else
        advice =
          advice || rule.adviser === FIRST_BOUNDARY || startPays(rule.threshold, reach, saving, floor, seen, t, last);
    }
    if (!rule.guarded) on = advice;
    else {
      const settled = firstBoundary((on ? 0 : floor) + saving, floor, seen, t + 1, last);
      on = settled === NEITHER ? advice && last !== end : settled === CEILING;
    }
    let wish = on ? NO_END_IN_SIGHT : 0;
    for (let k = min(t + ahead, end); on && k > t; k--) if (seen.at(k) <= blockedSaving(problem, n, k)) wish = k - t;
    store<u8>(wishes + t, wish as u8);
  }
}

/** Adds the slot that the operator has just run. */
export function recordSlot(operator: Operator, outcome: Outcome, t: i32): void {
  const problem = operator.problem;
  for (let n = 0; n < problem.unitCount; n++) {
    const unit = outcome.unit(n);
    const limits = problem.limits.unit(n);
    const output = operator.output(n);
    unit.forcedStops += operator.tripped[n];
    if (operator.tripped[n] && unit.states) store<u8>(unit.states + t, FORCED_STOP);
    if (!operator.isOn(n)) continue;
    if (operator.ranks[n] === STARTING) unit.starts++;
    unit.runSlots++;
    unit.outputKwSlots += output;
    unit.costKwSlots += operator.dispatcher.costs[n] * output;
    unit.noLoadCost += limits.noLoadFuel * operator.slot.fuelPrice * problem.slotHours;
    outcome.generated[t] += output;
    outcome.recovered[t] += limits.noLoadHeat + problem.unit(n).heatRecovery * output;
    if (!unit.states) continue;
    store<u8>(unit.states + t, 1);
    unit.output[t] = output;
  }
}

function operate(operator: Operator, strategy: i32, wishes: usize, outcome: Outcome): void {
  const problem = operator.problem;
  operator.reset();
  for (let t = 0; t < problem.slots; t++) {
    for (let n = 0; n < problem.unitCount; n++)
      tellWish(operator, n, problem.rule(strategy, n), load<u8>(wishes + n * problem.slots + t), t);
    operator.open(t);
    operator.step(t);
    recordSlot(operator, outcome, t);
  }
}

export function scheduleGeneral(problem: Problem, detail: bool): Outcome {
  const outcomes = createOutcomes(problem, detail);
  const stack = new Stack(problem, problem.slots);
  const savings = allSavings(stack);
  const forecast = Doubles.create(problem.slots);
  const wishes = allocate(problem.unitCount * problem.slots);
  const operator = new Operator(problem, PASSIVE);
  const perfect = problem.seen === problem.measured;
  for (let s = 0; s < problem.strategyCount; s++) {
    for (let n = 0; n < problem.unitCount; n++) {
      const measured = savings.from(n * (problem.slots + 1));
      if (!perfect) stack.addUnit(n, problem.seen, forecast);
      fillWishes(problem, n, problem.rule(s, n), measured, perfect ? measured : forecast, wishes + n * problem.slots);
    }
    operate(operator, s, wishes, outcomes.plus(s));
  }
  return outcomes;
}
