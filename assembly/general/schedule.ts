// Whole-trace schedules of general plants under online policies.
import { allocate, clamp, Doubles } from "../memory";
import { createOutcomes, Outcome } from "../outcome";
import { FIRST_BOUNDARY, NEVER, Problem, Rule } from "../problem";
import { CEILING, firstBoundary, NEITHER, startPays } from "../scan";
import { NO_END_IN_SIGHT, Operator, STARTING, stateOf } from "./operator";
import { allSavings, Stack } from "./savings";

const FORCED_STOP: u8 = 2;

/** What the rule would have the unit do without limits: a byte for each slot. */
function fillWishes(problem: Problem, n: i32, rule: Rule, savings: Doubles, seen: Doubles, wishes: usize): void {
  const floor = -problem.unit(n).startupCost;
  const blocked = floor - problem.unit(n).runningCost;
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
    for (let k = min(t + ahead, end); on && k > t; k--) if (seen.at(k) <= blocked) wish = k - t;
    store<u8>(wishes + t, wish as u8);
  }
}

function operate(operator: Operator, strategy: i32, wishes: usize, states: usize, outcome: Outcome): void {
  const problem = operator.problem;
  operator.reset(states);
  for (let t = 0; t < problem.slots; t++) {
    operator.openSlot(strategy, t);
    for (let n = 0; n < problem.unitCount; n++) {
      operator.tell(n, load<u8>(wishes + n * problem.slots + t));
    }
    operator.step(states);
    for (let n = 0; n < problem.unitCount; n++) {
      const unit = outcome.unit(n);
      const output = stateOf(states, n).output;
      unit.forcedStops += operator.tripped.at(n);
      if (operator.tripped.at(n) && unit.states) store<u8>(unit.states + t, FORCED_STOP);
      if (!stateOf(states, n).on) continue;
      if (operator.ranks.at(n) === STARTING) unit.starts++;
      unit.runSlots++;
      unit.outputKwSlots += output;
      unit.costKwSlots += operator.dispatcher.costs.at(n) * output;
      outcome.generated.set(t, outcome.generated.at(t) + output);
      outcome.recovered.set(t, outcome.recovered.at(t) + problem.unit(n).heatRecovery * output);
      if (!unit.states) continue;
      store<u8>(unit.states + t, 1);
      unit.output.set(t, output);
    }
  }
}

export function scheduleGeneral(problem: Problem, detail: bool): Outcome {
  const outcomes = createOutcomes(problem, detail);
  const stack = new Stack(problem, problem.slots);
  const savings = allSavings(stack);
  const forecast = Doubles.create(problem.slots);
  const wishes = allocate(problem.unitCount * problem.slots);
  const states = allocate(problem.unitCount << 4);
  const operator = new Operator(problem);
  const perfect = problem.seen === problem.measured;
  for (let s = 0; s < problem.strategyCount; s++) {
    for (let n = 0; n < problem.unitCount; n++) {
      const measured = savings.from(n * (problem.slots + 1));
      if (!perfect) stack.addUnit(n, problem.seen, forecast);
      fillWishes(problem, n, problem.rule(s, n), measured, perfect ? measured : forecast, wishes + n * problem.slots);
    }
    operate(operator, s, wishes, states, outcomes.plus(s));
  }
  return outcomes;
}
