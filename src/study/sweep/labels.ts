// An axis in a client's words.

import { generatorName, type Plant } from "../../model/public/plant.js";
import type { SweepSummary } from "../../model/public/study-results.js";
import type { GridAxis } from "./axes.js";

const OWNERS: Partial<Record<GridAxis["scope"], string>> = {
  battery: "Battery",
  heatStore: "Heat store",
  boiler: "Boiler",
  generator: "Generators",
  charge: "Demand charges",
};
const WORDS: [RegExp, string][] = [
  [/ kwh\b/g, " kWh"],
  [/ kw\b/g, " kW"],
  [/ mwh\b/, " MWh"],
  [/(?<!per) (kWh?|hours)$/, " ($1)"],
  [/ scale$/, " (factor)"],
  [/^scale$/, "size (factor)"],
  [/^count$/, "units"],
  [/ sd$/, " forecast error"],
  [/^window$/, "look-ahead"],
];

export function inWords(key: string): string {
  const spaced = key.replace(/[A-Z]/g, " $&").replaceAll(".", " ").toLowerCase();
  return WORDS.reduce((words, [pattern, word]) => words.replace(pattern, word), spaced);
}

export function describeAxis(plant: Plant, axes: readonly GridAxis[], axis: GridAxis): SweepSummary["axes"][number] {
  const { name, values, scope, field } = axis;
  const index = axis.index ?? (scope === "generator" && plant.generators.length === 1 ? 0 : undefined);
  const owner =
    index === undefined
      ? OWNERS[scope]
      : scope === "generator"
        ? generatorName(plant.generators[index], index)
        : name.slice(0, -field.length - 1);
  const isResized = axes.some((other) => other.scope === scope && other.field.startsWith("capacity"));
  const size =
    field !== "scale" || isResized
      ? undefined
      : scope === "generator"
        ? plant.generators[index ?? -1]?.capacityKw
        : plant[scope === "battery" ? scope : "heatStore"]?.capacityKwh;
  if (size) return { name, values, label: `${owner} (${scope === "generator" ? "kW each" : "kWh"})`, size };
  const words = inWords(field);
  return { name, values, label: owner ? `${owner}: ${words}` : words[0].toUpperCase() + words.slice(1) };
}
