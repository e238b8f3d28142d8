// Notes what the operator did, slot by slot.
import { costPerKwh, type GeneralProblem, type Problem } from "../../../model/records/problem.js";
import { type Choices, FORCED_STOP, type Outcome } from "../../backend.js";
import { type Operator, STARTING } from "./operator.js";

export function emptyOutcome({ slots, units }: Problem, detail: boolean): Outcome {
  return {
    generatedKw: new Float64Array(slots),
    recoveredKw: new Float64Array(slots),
    units: units.map(() => ({
      starts: 0,
      runSlots: 0,
      forcedStops: 0,
      outputKwSlots: 0,
      costKwSlots: 0,
      noLoadCost: 0,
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
  starts: boolean,
): void {
  const unit = outcome.units[n];
  if (starts) unit.starts++;
  const { noLoadFuel, noLoadHeat } = problem.limits.units[n];
  unit.runSlots++;
  unit.outputKwSlots += output;
  unit.costKwSlots += costPerKwh(problem, n, t) * output;
  unit.noLoadCost += noLoadFuel * problem.limits.fuelPrice[t] * problem.slotHours;
  outcome.generatedKw[t] += output;
  outcome.recoveredKw[t] += noLoadHeat + problem.units[n].heatRecovery * output;
  if (!unit.detail) return;
  unit.detail.states[t] = 1;
  unit.detail.outputKw[t] = output;
}

/** Adds the slot that the operator has just run. */
export function recordSlot(operator: Operator, outcome: Outcome, t: number): void {
  for (let n = 0; n < outcome.units.length; n++) {
    if (operator.isOn(n))
      recordOutput(operator.problem, outcome, n, t, operator.output(n), operator.ranks[n] === STARTING);
    if (!operator.tripped[n]) continue;
    const unit = outcome.units[n];
    unit.forcedStops++;
    if (unit.detail) unit.detail.states[t] = FORCED_STOP;
  }
}

export function emptyChoices(slots: number): Choices {
  return { meteredKw: new Float64Array(slots), storeKw: [new Float64Array(slots), new Float64Array(slots)] };
}

export function recordChoices(operator: Operator, flows: Float64Array, outcome: Outcome, t: number): void {
  const { meteredKw, storeKw } = (outcome.choices ??= emptyChoices(operator.problem.slots));
  meteredKw[t] = operator.metered;
  for (let s = 0; s < storeKw.length; s++) storeKw[s][t] = flows[s];
}
