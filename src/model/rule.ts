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
} as const;

/** A policy as it applies to one unit. Every policy comes down to this, so the kernels know no policy by name. */
export interface Rule {
  adviser: (typeof Adviser)[keyof typeof Adviser];
  /** Overrules the adviser wherever the window settles what is optimal. */
  guarded: boolean;
  window: number;
  threshold: number;
}

/** A rule for each unit, in merit order. */
export type Strategy = readonly Rule[];

export function readsForecast(strategy: Strategy): boolean {
  return strategy.some(({ window }) => window > 0);
}

/** Runs each distinct strategy once: different policies and windows often come down to the same rules. */
export function onceEach<Result>(strategies: readonly Strategy[], run: (distinct: Strategy[]) => Result[]): Result[] {
  const places = new Map<string, number>();
  const distinct: Strategy[] = [];
  const indexes = strategies.map((strategy) => {
    const key = strategy.map((rule) => [rule.adviser, rule.guarded, rule.window, rule.threshold]).join();
    if (!places.has(key)) places.set(key, distinct.push(strategy) - 1);
    return places.get(key) ?? 0;
  });
  const results = run(distinct);
  return indexes.map((index) => results[index]);
}
