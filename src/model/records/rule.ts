/** What decides whether a unit should be on. The numbers are shared with assembly/problem.ts. */
export const Adviser = {
  /** Always off. */
  never: 0,
  /** The offline optimum, which sees everything. */
  offline: 1,
  /** Follows the first boundary that Δ touches in the window. */
  firstBoundary: 2,
  /** As `firstBoundary`, but starts only if the window's savings reach the threshold. */
  threshold: 3,
  /** Plans all units and stores of a general plant together. */
  planner: 4,
} as const;

/** A policy as it applies to one unit. Every policy comes down to this, so the kernels know no policy by name. */
export interface Rule {
  adviser: (typeof Adviser)[keyof typeof Adviser];
  /** Overrules the adviser wherever the window settles what is optimal. */
  guarded: boolean;
  window: number;
  threshold: number;
  /** Above 0, the unit learns from earlier days, and may at first fall so many starts behind the rule without this. */
  allowance: number;
}

export const OFFLINE: Rule = { adviser: Adviser.offline, guarded: false, window: 0, threshold: 0, allowance: 0 };

/** The allowance grows by one start in so many hours. */
export const HOURS_PER_ALLOWED_START = 30 * 24;

/** A rule for each unit, in merit order; or the planner's one rule for the whole plant. */
export type Strategy = readonly Rule[];

export function neverRuns(rule: Rule): boolean {
  return rule.adviser === Adviser.never && !rule.guarded;
}

export function isOffline(strategy: Strategy): boolean {
  return strategy.some(({ adviser }) => adviser === Adviser.offline);
}

export function plannedStrategy(window: number): Strategy {
  return [{ ...OFFLINE, adviser: Adviser.planner, window }];
}

export function isPlanned(strategy: Strategy): boolean {
  return strategy[0]?.adviser === Adviser.planner;
}

export function learns(strategy: Strategy): boolean {
  return isPlanned(strategy) || strategy.some(({ allowance }) => allowance > 0);
}

export function readsForecast(strategy: Strategy): boolean {
  return strategy.some(({ window }) => window > 0);
}

/** Different policies and windows often come down to the same rules, which then need only be run once. */
export class DistinctStrategies {
  readonly list: Strategy[] = [];
  readonly #places = new Map<string, number>();

  /** Returns the strategy's place in the list. */
  add(strategy: Strategy): number {
    const key = strategy
      .map((rule) => `${rule.adviser} ${rule.guarded} ${rule.window} ${rule.threshold} ${rule.allowance}`)
      .join();
    const place = this.#places.get(key) ?? this.list.push(strategy) - 1;
    this.#places.set(key, place);
    return place;
  }
}
