// From a yearly saving to a verdict.

import type { Verdict } from "../public/appraisal.js";
import { type Finance, listStores, type Ownership, type Plant } from "../public/plant.js";

export const HOURS_IN_YEAR = 8760;

export function financeOf({ finance }: Plant): Required<Finance> {
  const { years = 15, discountRate = 0.07, escalationRate = 0 } = finance ?? {};
  return { years, discountRate, escalationRate };
}

/** Of all units and stores together. */
export function ownershipOf(plant: Plant): Required<Ownership> {
  const owned = [...plant.generators, ...listStores(plant).map(([, store]) => ({ ...store, count: 1 }))];
  const sum = (key: keyof Ownership): number =>
    owned.reduce((total, each) => total + (each[key] ?? 0) * (each.count ?? 1), 0);
  return { capitalCost: sum("capitalCost"), fixedCostPerYear: sum("fixedCostPerYear") };
}

/** Whether the plant says anything of what it costs to own. */
export function isAppraised(plant: Plant): boolean {
  const parts = [...plant.generators, plant.battery, plant.heatStore];
  return (
    plant.finance !== undefined || parts.some((part) => (part?.capitalCost ?? part?.fixedCostPerYear) !== undefined)
  );
}

const presentValue = (cashFlow: readonly number[], rate: number): number =>
  cashFlow.reduceRight((later, flow) => flow + later / (1 + rate));

/** All years after the first have one sign, so there is at most one such rate. */
function rateOfReturn(cashFlow: readonly number[]): number | null {
  if (!(cashFlow[0] < 0 && cashFlow[1] > 0)) return null;
  let [low, high] = [-1, 1];
  while (presentValue(cashFlow, high) > 0) high *= 2;
  for (let step = 0; step < 100; step++) {
    if (presentValue(cashFlow, (low + high) / 2) > 0) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return high;
}

function paybackOf(cashFlow: readonly number[]): number | null {
  for (let year = 1, owed = 0 - cashFlow[0]; year < cashFlow.length; owed -= cashFlow[year++])
    if (cashFlow[year] > 0 && cashFlow[year] >= owed) return year - 1 + owed / cashFlow[year];
  return null;
}

export function verdictOf(
  yearlySaving: number,
  { capitalCost, fixedCostPerYear }: Required<Ownership>,
  { years, discountRate, escalationRate }: Required<Finance>,
): Verdict {
  const cashFlow = [0 - capitalCost, yearlySaving - fixedCostPerYear];
  while (cashFlow.length <= years) cashFlow.push(cashFlow[cashFlow.length - 1] * (1 + escalationRate));
  return {
    yearlySaving,
    capitalCost,
    fixedCostPerYear,
    npv: presentValue(cashFlow, discountRate),
    irr: rateOfReturn(cashFlow),
    paybackYears: paybackOf(cashFlow),
    cashFlow,
  };
}
