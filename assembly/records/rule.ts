/** What decides whether a unit should be on. */
export enum Adviser {
  /** Always off. */
  never,
  /** The offline optimum, which sees everything. */
  offline,
  /** Follows the first boundary that Δ touches in the window. */
  firstBoundary,
  /** As `firstBoundary`, but starts only if the window's savings reach the threshold. */
  threshold,
  /** Plans all units and stores of a general plant together. */
  planner,
}

/** A policy as it applies to one unit. Every policy comes down to this, so the kernels know no policy by name. */
export class Rule {
  adviser!: Adviser;
  /** Overrules the adviser wherever the window settles what is optimal. */
  guarded!: bool;
  window!: i32;
  threshold!: f64;
  /** Above 0, the unit learns from earlier days, and may at first fall so many starts behind the rule without this. */
  allowance!: f64;
}

/** The allowance grows by one start in so many hours. */
export const HOURS_PER_ALLOWED_START: f64 = 30 * 24;

/** A rule for each unit, in merit order; or the planner's one rule for the whole plant. */
export type Strategy = Rule[];

export function neverRuns(rule: Rule): bool {
  return rule.adviser === Adviser.never && !rule.guarded;
}
