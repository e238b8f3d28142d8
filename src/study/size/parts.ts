// What can be chosen about a plant, and the plant that a choice comes to.

import type { Site } from "../../engine/site/site.js";
import { MOST } from "../../model/checks/sizes.js";
import { suggest, tidy } from "../../model/helpers/words.js";
import { InputError } from "../../model/public/errors.js";
import {
  type Battery,
  generatorName,
  listStores,
  type Plant,
  powerOf,
  type StoreName,
} from "../../model/public/plant.js";
import type { PartSize, SizeOptions } from "../../model/public/sizing.js";
import { peakOf } from "../../model/public/trace.js";
import { POWERS, resized, scaleKeys } from "../resize.js";

export interface Part {
  name: string;
  unit: "kW" | "kWh";
  /** A generator's place in the plant, or which store it is. */
  of: number | StoreName | "batteryPower";
  given: number;
  /** The sizes that may be chosen, in rising order. */
  ladder: number[];
  /** A generator's numbers of units, without 0. */
  counts: number[];
  /** Where the user gave no sizes: the most that is tried, for a generator of all its units together. */
  usualMost: number | undefined;
}

/** For each part: a size from its ladder, and a count, which for a store is 1 or 0. */
export type Choice = readonly { size: number; count: number }[];

export const isGenerator = ({ of }: Part): boolean => typeof of === "number";

/** The ladder's ratio from the most to the least, where the user gave none. */
const SPAN = 1000;
/** Where power can be sold without limit, it is the budget that should end the range. */
const BUDGET_REACH = 30;
const STORE_HOURS = 48;

/** Round numbers about 2 % apart: 100, 102, … 200, 205, … 500, 510, … */
function roundSizes(from: number, to: number): number[] {
  const sizes: number[] = [];
  for (let power = Math.floor(Math.log10(from)) - 2; 100 * 10 ** power <= to; power++)
    for (let digits = 100; digits < 1000; digits += digits < 200 ? 2 : digits < 500 ? 5 : 10)
      sizes.push(tidy(digits * 10 ** power));
  return sizes.filter((size) => size >= from && size <= to);
}

/** About the most that could be of use to the site, for each part. */
function usualMost({ plant, problem }: Site, of: Part["of"]): number {
  const [load, heat] = [peakOf(problem.measured.load), peakOf(problem.measured.heat)];
  const surplus = Math.max(0, peakOf(problem.measured.residual.map((kw) => -kw)));
  if (of === "heatStore") return STORE_HOURS * heat;
  const units = problem.units.reduce((sum, { capacity }) => sum + capacity, 0);
  const sold = plant.exportLimitKw ?? 0;
  if (of === "battery" || of === "batteryPower")
    return (of === "battery" ? STORE_HOURS / 4 : 2) * (Math.max(load, surplus, sold) || units);
  const { heatRecovery = 0 } = plant.generators[of];
  return 1.25 * Math.max(load + sold, heatRecovery > 0.1 ? heat / heatRecovery : 0);
}

export const sellsWithoutLimit = ({ plant, trace }: Site): boolean =>
  (trace.exportPricePerKwh ?? plant.exportPricePerKwh) !== undefined && plant.exportLimitKw === undefined;

type Wishes = Pick<SizeOptions, "counts" | "ranges" | "sizes" | "keep" | "budget">;

function pricedParts(plant: Plant): Pick<Part, "name" | "unit" | "of" | "given">[] {
  const { battery } = plant;
  const pricesPower = battery?.capacityKwh && battery.capitalCostPerKw;
  return [
    ...plant.generators.flatMap((generator, of) =>
      generator.capitalCost
        ? { name: generatorName(generator, of), unit: "kW" as const, of, given: generator.capacityKw }
        : [],
    ),
    ...listStores(plant).flatMap(([of, { capacityKwh, capitalCost }]) =>
      capitalCost ? { name: of, unit: "kWh" as const, of, given: capacityKwh } : [],
    ),
    ...(pricesPower
      ? [{ name: "batteryPower", unit: "kW", of: "batteryPower", given: powerOf(battery) || 1 } as const]
      : []),
  ];
}

export function listParts(
  site: Site,
  { counts = [1, 2, 3, 4], ranges = {}, sizes = {}, keep = [], budget }: Wishes,
): Part[] {
  const { plant } = site.given;
  const priced = pricedParts(plant);
  const names = priced.map(({ name }) => name);
  const all = [...names, ...plant.generators.map(generatorName), ...listStores(plant).map(([name]) => name)];
  for (const [place, named] of [
    ["ranges", Object.keys(ranges)],
    ["sizes", Object.keys(sizes)],
    ["keep", keep],
  ] as const) {
    for (const name of named) {
      if (!all.includes(name))
        throw new InputError(
          place,
          `the plant has no part named ${JSON.stringify(name)}. ${suggest(name, [...new Set(all)])}`,
        );
      if (
        place !== "keep" &&
        (!names.includes(name) || keep.includes(name) || (place === "sizes" && Object.hasOwn(ranges, name)))
      )
        throw new InputError(
          place,
          `${JSON.stringify(name)} ${names.includes(name) ? "is named twice. Give it a range, or sizes, or keep it" : "has no capitalCost, and so is not sized. Give it one"}.`,
        );
    }
  }
  const parts = priced
    .filter(({ name, of }) => !keep.includes(name) && !(of === "batteryPower" && keep.includes("battery")))
    .map((part): Part => {
      const { name, of, given } = part;
      const [range, listed] = [
        Object.hasOwn(ranges, name) ? ranges[name] : undefined,
        Object.hasOwn(sizes, name) ? sizes[name] : undefined,
      ];
      const reach = (sellsWithoutLimit(site) && of !== "heatStore" ? 4 : 1) * usualMost(site, of);
      const most = Math.min(
        MOST.powerKw,
        Math.max(
          reach * (budget !== undefined && sellsWithoutLimit(site) ? BUDGET_REACH : 1),
          2 * given * (typeof of === "number" ? (plant.generators[of].count ?? 1) || 1 : 1),
        ),
      );
      const [from, to] = range
        ? [range.from || range.to / SPAN, range.to]
        : [Math.max(0.01, Math.min(given, (reach || most) / SPAN)), most];
      const ladder = listed?.filter(Boolean) ?? [
        ...roundSizes(from, to),
        ...(range ? [from, to] : []),
        ...(given >= from && given <= to ? [given] : []),
      ];
      if (ladder.length === 0)
        throw new InputError("sizes", `${JSON.stringify(name)} has no size above 0. Give at least one.`);
      return {
        ...part,
        ladder: [...new Set(ladder)].sort((a, b) => a - b),
        counts: typeof of === "number" ? [...new Set(counts)].filter(Boolean).sort((a, b) => a - b) : [1],
        usualMost: (range ?? listed) ? undefined : most,
      };
    });
  if (parts.length > 0) return parts;
  throw new InputError(
    names.length > 0 ? "keep" : "plant",
    names.length > 0
      ? "it names every part that has a price, so nothing is left to size. Keep fewer."
      : "no generator or store has a capitalCost, so nothing can be sized. Add what each costs to build.",
  );
}

const sensibly = (value: number): number => Number(value.toPrecision(4));

export function plantOf(given: Plant, parts: readonly Part[], choice: Choice): Plant {
  const { $schema: _schema, ...plant } = { version: 1 as const, ...given, generators: [...given.generators] };
  parts.forEach(({ of, given: was }, p) => {
    const { size, count } = choice[p];
    if (typeof of === "number") {
      const generator = { ...resized(given.generators[of], size / was, sensibly), capacityKw: size, count };
      if (generator.minOutputKw !== undefined) generator.minOutputKw = Math.min(size, generator.minOutputKw);
      if (generator.initial?.outputKw)
        generator.initial = { ...generator.initial, outputKw: Math.min(size, generator.initial.outputKw) };
      plant.generators[of] = generator;
    } else if (count === 0) delete plant[of === "batteryPower" ? "battery" : of];
    else if (of !== "batteryPower") {
      plant[of] = scaleKeys(
        { ...resized(given[of] as Battery, size / was, sensibly), capacityKwh: size },
        ["initialKwh", "reserveKwh"],
        (kwh) => Math.min(size, kwh),
      );
    }
    if (typeof of === "string" && of.startsWith("battery") && plant.battery?.capitalCostPerKw) {
      // Power that has a price of its own does not grow with the capacity.
      const own = scaleKeys(given.battery as Battery, POWERS, (kw) =>
        of === "battery" ? kw : kw === was ? size : sensibly((kw * size) / was),
      );
      plant.battery = {
        ...plant.battery,
        ...Object.fromEntries(Object.entries(own).filter(([key]) => POWERS.includes(key))),
      };
    }
  });
  // A generator keeps its name, and with that its breakdowns, when one before it is left out.
  plant.generators = plant.generators
    .map((generator, g, all) =>
      all.slice(0, g).some(({ count }) => count === 0)
        ? { ...generator, name: generatorName(generator, g) }
        : generator,
    )
    .filter(({ count }) => count !== 0);
  return plant;
}

export function sizesOf(parts: readonly Part[], choice: Choice): PartSize[] {
  const hasBattery = parts.every(({ of }, p) => !String(of).startsWith("battery") || choice[p].count > 0);
  return parts.map((part, p) => ({
    part: part.name,
    unit: part.unit,
    size: choice[p].count > 0 && (hasBattery || !String(part.of).startsWith("battery")) ? choice[p].size : 0,
    ...(isGenerator(part) && { count: choice[p].count }),
  }));
}
