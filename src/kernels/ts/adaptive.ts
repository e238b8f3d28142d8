// `adaptive` on one of the paper's units.

import { AdaptiveUnit } from "../../../assembly/adaptive/accounts.js";
import { Experience } from "../../../assembly/adaptive/experience.js";
import type { Problem } from "../../../assembly/records/problem.js";
import type { Rule } from "../../../assembly/records/rule.js";
import { fillSavings, stackLayers, type Track } from "./savings.js";

/** Undefined for a problem without a history. `earlier` is another unit's, which is then used again. */
export function experienceOf(problem: Problem, n: number, earlier?: Experience): Experience | undefined {
  const { history } = problem;
  if (!history) return undefined;
  const experience = earlier ?? new Experience(problem, history);
  fillSavings(history.past, stackLayers(history.past.units)[n], history.past.measured, experience.savings);
  experience.open(n);
  return experience;
}

/** Turns the states of `guarded` into those of `adaptive`. */
export function adaptAll(
  { slots, floor, savings, seen }: Track,
  rule: Rule,
  experience: Experience,
  states: Uint8Array,
): void {
  const unit = new AdaptiveUnit(rule, floor, seen, slots - 1, true, experience);
  for (let t = 0; t < slots; t++) states[t] = unit.step(t, savings[t], states[t] === 1) ? 1 : 0;
}
