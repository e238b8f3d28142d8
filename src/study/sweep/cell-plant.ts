// The plant of one cell of a sweep.

import { chargesOf, type Generator, type Plant, type Store } from "../../model/public/plant.js";
import type { Trace } from "../../model/public/trace.js";
import { FUEL_PRICE_KEYS } from "../../model/theory/fuel.js";
import { resized } from "../resize.js";
import { type GridAxis, SWITCHES } from "./axes.js";

function ownersOf(plant: Plant, { scope, index }: GridAxis): object[] {
  if (scope === "setting" || scope === "scale") return [];
  if (scope === "plant") return [plant];
  if (scope !== "generator" && scope !== "charge")
    return [((plant as Partial<Record<typeof scope, object>>)[scope] ??= {})];
  const all: object[] = (scope === "generator" ? plant.generators : plant.demandCharges) ?? [];
  return all.filter((_, i) => index === undefined || i === index);
}

/** Not yet checked. An axis for one generator or charge overrules an axis for all. A `scale` comes last. The plant takes over the trace's charges. */
export function cellPlant(
  { plant, trace, axes }: { plant: Plant; trace: Trace; axes: readonly GridAxis[] },
  values: readonly (number | string)[],
): Plant {
  const cell = { ...plant, generators: plant.generators.map((generator) => ({ ...generator })) };
  for (const part of ["battery", "heatStore", "boiler", "finance"] as const)
    if (plant[part]) Object.assign(cell, { [part]: { ...plant[part] } });
  const charges = chargesOf(plant, trace);
  if (charges.length > 0) cell.demandCharges = charges.map((charge) => ({ ...charge }));
  const factors = new Map<object, number>();
  for (const forAll of [true, false]) {
    axes.forEach((axis, a) => {
      if ((axis.index === undefined) !== forAll) return;
      const value = SWITCHES.includes(axis.field) ? values[a] === "true" : values[a];
      if (FUEL_PRICE_KEYS.some((key) => key === axis.field)) for (const key of FUEL_PRICE_KEYS) delete cell[key];
      for (const owner of ownersOf(cell, axis)) {
        const [key, inner] = axis.field.split(".");
        if (key === "scale") factors.set(owner, Number(value));
        else
          Object.assign(owner, {
            [key]: inner ? { ...(owner as Record<string, object>)[key], [inner]: value } : value,
          });
      }
    });
  }
  for (const [owner, factor] of factors) Object.assign(owner, resized(owner as Generator | Store, factor));
  return cell;
}
