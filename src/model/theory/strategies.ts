// Strategies: what a policy comes to for a whole plant.

import type { GeneralProblem, Problem, Unit } from "../../../assembly/records/problem.js";
import { Adviser, type Rule, type Strategy } from "../../../assembly/records/rule.js";

export const OFFLINE: Rule = { adviser: Adviser.offline, guarded: false, window: 0, threshold: 0, allowance: 0 };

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

export function isGeneral(problem: Problem): problem is GeneralProblem {
  return "limits" in problem;
}

/** Whether the units differ in nothing but capacity. */
export function areAlike(units: readonly Unit[]): boolean {
  const [first] = units;
  return units.every(
    (unit) =>
      unit.startupCost === first.startupCost &&
      unit.runningCost === first.runningCost &&
      unit.energyCost === first.energyCost &&
      unit.heatRecovery === first.heatRecovery,
  );
}
