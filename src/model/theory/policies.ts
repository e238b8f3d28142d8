// Every policy in one place: the rule that the kernels run for it, and its competitive ratio.

import { Adviser, neverRuns, type Rule } from "../../../assembly/records/rule.js";
import type { PolicyName } from "../public/vocabulary.js";
import { alpha, chaseLkRatio, chasePpRatio, chaseRatio, type Economics, gridOnlyRatio } from "./ratios.js";
import { OFFLINE } from "./strategies.js";

/** A unit, with the window and the threshold λ that it is run with. */
export interface Tuning {
  unit: Economics;
  window: number;
  threshold: number;
  /** Whether the unit is on before the first slot. */
  initialOn?: boolean;
}

interface Policy {
  rule: (tuning: Tuning) => Rule;
  /** Left out where none is known. */
  ratio?: (tuning: Tuning) => number;
}

const NEVER: Rule = { adviser: Adviser.never, guarded: false, window: 0, threshold: 0, allowance: 0 };
export const CHASE: Rule = { ...NEVER, adviser: Adviser.firstBoundary };

const chaseLk: Required<Policy> = {
  rule: ({ window }) => ({ ...CHASE, window }),
  ratio: ({ unit, window }) => chaseLkRatio(unit, window),
};

const chasePp: Required<Policy> = {
  rule: ({ window, threshold }) => ({ ...NEVER, adviser: Adviser.threshold, window, threshold }),
  ratio: ({ unit, window, threshold }) => chasePpRatio(unit, window, threshold),
};

/** The "+" of a policy: never run a unit for which grid-only has the better ratio, unless it is on already. */
function orNever(policy: Required<Policy>): Policy {
  return {
    rule: (tuning) =>
      !tuning.initialOn && 1 / alpha(tuning.unit) < policy.ratio(tuning) ? NEVER : policy.rule(tuning),
    ratio: (tuning) => Math.min(gridOnlyRatio(tuning.unit), policy.ratio(tuning)),
  };
}

export const POLICIES: Record<PolicyName, Policy> = {
  "grid-only": { rule: () => NEVER, ratio: ({ unit }) => gridOnlyRatio(unit) },
  optimal: { rule: () => OFFLINE },
  chase: { rule: () => CHASE, ratio: ({ unit }) => chaseRatio(unit) },
  "chase-lk": chaseLk,
  "chase-lk+": orNever(chaseLk),
  "chase-pp": chasePp,
  "chase-pp+": orNever(chasePp),
  rhc: { rule: ({ window }) => ({ ...NEVER, guarded: true, window }) },
  guarded: { ...chasePp, rule: (tuning) => ({ ...chasePp.rule(tuning), guarded: true }) },
  adaptive: { rule: (tuning) => ({ ...chasePp.rule(tuning), guarded: true, allowance: 2 }) },
};

export function ruleFor(policy: PolicyName, tuning: Tuning): Rule {
  const rule = POLICIES[policy].rule(tuning);
  const isOnline = !neverRuns(rule) && rule.adviser !== Adviser.offline;
  // With free starts a unit should run exactly when running saves, and that is what CHASE then does.
  return isOnline && tuning.unit.startupCost === 0 ? CHASE : rule;
}
