// Whole-trace schedules of general plants.
import { costPerKwh, type GeneralProblem } from "../../../model/records/problem.js";
import type { Strategy } from "../../../model/records/rule.js";
import { FORCED_STOP, type Outcome } from "../../backend.js";
import { Operator } from "./operator.js";
import { Wishes } from "./wishes.js";

export function emptyOutcome({ slots, units }: GeneralProblem, detail: boolean): Outcome {
  return {
    generatedKw: new Float64Array(slots),
    recoveredKw: new Float64Array(slots),
    units: units.map(() => ({
      starts: 0,
      runSlots: 0,
      forcedStops: 0,
      outputKwSlots: 0,
      costKwSlots: 0,
      detail: detail ? { states: new Uint8Array(slots), outputKw: new Float64Array(slots) } : undefined,
    })),
  };
}

/** Adds a slot in which unit `n` is on. */
export function recordOutput(
  problem: GeneralProblem,
  outcome: Outcome,
  n: number,
  t: number,
  output: number,
  wasOn: boolean,
): void {
  const unit = outcome.units[n];
  if (!wasOn) unit.starts++;
  unit.runSlots++;
  unit.outputKwSlots += output;
  unit.costKwSlots += costPerKwh(problem, n, t) * output;
  outcome.generatedKw[t] += output;
  outcome.recoveredKw[t] += problem.units[n].heatRecovery * output;
  if (!unit.detail) return;
  unit.detail.states[t] = 1;
  unit.detail.outputKw[t] = output;
}

/** `tell` readies the operator for each slot. */
export function operate(
  problem: GeneralProblem,
  detail: boolean,
  tell: (operator: Operator, t: number) => void,
): Outcome {
  const operator = new Operator(problem);
  const outcome = emptyOutcome(problem, detail);
  const wasOn = operator.on.slice();
  for (let t = 0; t < problem.slots; t++) {
    tell(operator, t);
    operator.step(t);
    for (let n = 0; n < wasOn.length; n++) {
      if (operator.on[n]) recordOutput(problem, outcome, n, t, operator.output[n], wasOn[n] === 1);
      wasOn[n] = operator.on[n];
      if (!operator.tripped[n]) continue;
      const unit = outcome.units[n];
      unit.forcedStops++;
      if (unit.detail) unit.detail.states[t] = FORCED_STOP;
    }
  }
  return outcome;
}

export function scheduleGeneral(problem: GeneralProblem, strategies: readonly Strategy[], detail: boolean): Outcome[] {
  const wishes = new Wishes(problem);
  return strategies.map((strategy) => {
    wishes.decide(strategy, problem.seen);
    return operate(problem, detail, (operator, t) => wishes.tell(operator, strategy, t));
  });
}
