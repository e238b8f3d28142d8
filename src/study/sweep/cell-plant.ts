// The plant of one cell of a sweep.
import { chargesOf, type Plant } from "../../model/public/plant.js";
import type { Trace } from "../../model/public/trace.js";
import { type GridAxis, SWITCHES } from "./axes.js";

function ownersOf(plant: Plant, { scope, index }: GridAxis): object[] {
  if (scope === "setting" || scope === "scale") return [];
  if (scope === "plant") return [plant];
  if (scope !== "generator" && scope !== "charge")
    return [Object.assign(plant, { [scope]: { ...plant[scope] } })[scope] ?? {}];
  const all: object[] = (scope === "generator" ? plant.generators : plant.demandCharges) ?? [];
  return all.filter((_, i) => index === undefined || i === index);
}

/** Not yet checked. An axis for one generator or charge overrules an axis for all. It takes over the trace's charges. */
export function cellPlant(
  { plant, trace, axes }: { plant: Plant; trace: Trace; axes: readonly GridAxis[] },
  values: readonly (number | string)[],
): Plant {
  const cell = { ...plant, generators: plant.generators.map((generator) => ({ ...generator })) };
  const charges = chargesOf(plant, trace);
  if (charges.length > 0) cell.demandCharges = charges.map((charge) => ({ ...charge }));
  for (const forAll of [true, false]) {
    axes.forEach((axis, a) => {
      if ((axis.index === undefined) !== forAll) return;
      const value = SWITCHES.includes(axis.field) ? values[a] === "true" : values[a];
      for (const owner of ownersOf(cell, axis)) Object.assign(owner, { [axis.field]: value });
    });
  }
  return cell;
}
