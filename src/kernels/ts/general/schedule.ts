// Whole-trace schedules of general plants.
import type { GeneralProblem } from "../../../model/records/problem.js";
import type { Strategy } from "../../../model/records/rule.js";
import type { Outcome } from "../../backend.js";
import { PASSIVE } from "./meter.js";
import { Operator } from "./operator.js";
import { emptyOutcome, recordSlot } from "./outcome.js";
import { Wishes } from "./wishes.js";

export function scheduleGeneral(problem: GeneralProblem, strategies: readonly Strategy[], detail: boolean): Outcome[] {
  const wishes = new Wishes(problem);
  const operator = new Operator(problem, PASSIVE);
  return strategies.map((strategy) => {
    const outcome = emptyOutcome(problem, detail);
    wishes.decide(strategy, problem.seen);
    operator.reset();
    for (let t = 0; t < problem.slots; t++) {
      wishes.tell(operator, strategy, t);
      operator.open(t);
      operator.step(t);
      recordSlot(operator, outcome, t);
    }
    return outcome;
  });
}
