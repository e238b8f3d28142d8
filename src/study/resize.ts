// A generator or a store of another size.

import type { Generator, Ownership, Store } from "../model/public/plant.js";

export const POWERS = ["powerKw", "chargeKw", "dischargeKw"];

/** What grows in step with a machine's size. Costs per kWh, efficiencies and times do not. */
const SIZES = [
  ...POWERS,
  "capacityKw",
  "minOutputKw",
  "rampKwPerHour",
  "noLoadFuelKw",
  "noLoadHeatKw",
  "runningCostPerHour",
  "startupCost",
  "capacityKwh",
  "initialKwh",
  "reserveKwh",
];

export const CHEAP_SMALL_UNITS =
  "is taken to cost in proportion to its size, so small units look too cheap. Give it a costExponent, such as 0.85 for an engine.";

export function scaleKeys<Part extends object>(
  part: Part,
  keys: readonly string[],
  change: (value: number) => number,
): Part {
  const changed = Object.entries(part).filter(([key, value]) => keys.includes(key) && typeof value === "number");
  return { ...part, ...Object.fromEntries(changed.map(([key, value]) => [key, change(value as number)])) };
}

/** A generator of no size is none. `round` is applied to every number that changes. */
export function resized<Machine extends Generator | Store>(
  machine: Machine,
  factor: number,
  round = (value: number): number => value,
): Machine {
  const { count, initial } = machine as Partial<Generator>;
  if (factor === 1 || count === 0) return machine;
  if (factor === 0 && "capacityKw" in machine) return { ...machine, count: 0 };
  const { costExponent = 1, replacement }: Ownership = machine;
  const cost = (money: number): number => round(money * factor ** costExponent);
  return {
    ...scaleKeys(
      scaleKeys(machine, SIZES, (size) => round(size * factor)),
      ["capitalCost", "fixedCostPerYear"],
      cost,
    ),
    ...(replacement && { replacement: { ...replacement, cost: cost(replacement.cost) } }),
    ...(initial?.outputKw && { initial: { ...initial, outputKw: round(initial.outputKw * factor) } }),
  };
}
