// One slot under the planner, by the same functions as the TypeScript core.

import { emptyOutcome, recordChoices, recordSlot } from "../../../assembly/general/outcome.js";
import { openPlanner } from "../../../assembly/planner/jobs.js";
import type { Planner } from "../../../assembly/planner/planner.js";
import { stateOfKind } from "../../../assembly/planner/states.js";
import type { Layout } from "../../../assembly/records/layout.js";
import type { Foreseen } from "../../../assembly/records/outcome.js";
import type { GeneralProblem, History } from "../../../assembly/records/problem.js";
import { follow, planOf } from "../optimum/plans.js";
import { onlineLayout } from "../planning/layouts.js";
import type { Fleet } from "../site/fleet.js";
import { type Decision, MOST_PLANNED } from "./decision.js";
import { DAYS_KEPT } from "./learning.js";
import { limitCause, plannedCause, sentence } from "./reasons.js";
import { freshUnit } from "./recall.js";
import type { UnitMemory } from "./state.js";

/** The stages' choices, slot by slot, and how many slots they cover. */
function chosenIn(
  { horizon, operator }: Planner,
  { slots, limits }: GeneralProblem,
  layout: Layout,
): [Foreseen, number] {
  const kinds = layout.blocks.flatMap((block, b) => block.kinds.map((kind) => ({ kind, b })));
  const [running, levels] = [new Int32Array(kinds.length * slots), new Float64Array(2 * slots)];
  let t = 0;
  for (let i = 0; i < horizon.count; i++) {
    const last = horizon.stage(layout.blocks.length - 1, i);
    for (let left = last.slots; left > 0 && t < slots; left--, t++) {
      kinds.forEach(
        ({ kind, b }, k) => (running[k * slots + t] = kind.running[stateOfKind(kind, horizon.stage(b, i).chosen)]),
      );
      last.levels.forEach((level, s) => {
        const before = t === 0 ? level : levels[s * slots + t - 1];
        levels[s * slots + t] = before + (level - before) / left;
      });
    }
  }
  const months = limits.charges.length > 0 ? limits.months[slots - 1] - limits.months[0] + 1 : 0;
  const caps = new Float64Array(months * limits.charges.length).map(
    (_, i) => operator.slot.caps[i % limits.charges.length],
  );
  return [{ saved: 0, running, levels, caps }, t];
}

/** Keeps a planner from step to step. All that it holds can be worked out again from the log, and is after a restart. */
export class PlanKeeper {
  #kept: { key: string; planner: Planner; layout: Layout } | undefined;

  forget(): void {
    this.#kept = undefined;
  }

  /** `key` names all that may differ between steps and changes what the past was worth. */
  decide(
    fleet: Fleet,
    general: GeneralProblem & { history: History },
    window: number,
    key: string,
    memories: readonly UnitMemory[],
    dataEnds: boolean,
  ): Decision {
    const layout = this.#kept?.key === key ? this.#kept.layout : onlineLayout(fleet, general);
    const problem = { ...general, layout };
    if (this.#kept?.key !== key)
      this.#kept = {
        key,
        layout,
        planner: openPlanner(problem, window, 1, DAYS_KEPT * problem.history.stepsPerDay),
      };
    const { planner } = this.#kept;
    const { operator } = planner;
    planner.showsPlan = true;
    planner.beginAt(problem);
    planner.open(problem.history, 0, dataEnds);
    planner.step(problem.measured);
    const now = emptyOutcome(problem, true);
    recordSlot(operator, now, 0);
    recordChoices(operator, planner.flows, now, 0);
    const [chosen, covered] = chosenIn(planner, problem, layout);
    const plan = planOf(problem, layout, chosen);
    return {
      units: memories.map((_, n) =>
        freshUnit(problem.units[n].startupCost, operator.isOn(n), operator.hold(n), operator.output(n)),
      ),
      reasons: memories.map((before, n) =>
        sentence(
          before.on,
          now.units[n].detail?.states[0],
          limitCause(operator, n, before, false) ?? plannedCause(planner, n),
        ),
      ),
      now,
      plan: problem.slots > 1 ? follow(problem, plan) : now,
      planned: Math.min(covered, MOST_PLANNED + 1),
      levels: [...planner.levels],
      peaks: problem.limits.charges.map((_, c) => operator.peak(c)),
    };
  }
}
