// The axes of a sweep: what each name refers to, and its values.

import * as v from "valibot";
import { chargeSchema } from "../../model/checks/calendar.js";
import { policySchema, publishedSchema, thresholdSchema, windowSchema } from "../../model/checks/options.js";
import {
  batterySchema,
  boilerSchema,
  financeSchema,
  generatorSchema,
  plantSchema,
  storeSchema,
} from "../../model/checks/plant.js";
import { check, expected, numberIn, record } from "../../model/checks/schema.js";
import { checkSize, MOST } from "../../model/checks/sizes.js";
import { suggest, tidy } from "../../model/helpers/words.js";
import type { DemandCharge } from "../../model/public/calendar.js";
import { InputError } from "../../model/public/errors.js";
import { chargeName, generatorName, type Plant, STORE_NAMES, type StoreName } from "../../model/public/plant.js";
import { SCALES } from "../scales.js";
import { errorEntries } from "../simulate/forecast-error.js";

export const settingEntries = {
  policy: v.optional(policySchema),
  window: windowSchema,
  threshold: thresholdSchema,
  ...errorEntries,
  capacityCostPerKwYear: v.optional(numberIn(0, MOST.money), 0),
  pricesPublished: publishedSchema,
};

const finite = v.pipe(v.number(expected("a number")), v.finite(expected("a finite number")));
export const rangeSchema = record({ from: finite, to: finite, step: v.optional(finite, 1) });

/** What an axis sets. `index` is a generator's or a charge's place in the plant, or left out for all of them. */
interface Target {
  scope: "setting" | "scale" | "plant" | "generator" | "charge" | "boiler" | "finance" | StoreName;
  field: string;
  index?: number;
}

export interface GridAxis extends Target {
  name: string;
  /** A switch has the values "true" and "false". */
  values: (number | string)[];
}

export const SWITCHES = ["curtailsRenewables", "dumpsHeat", "chargesFromGrid"];
const switchSchema = v.pipe(
  v.union([v.boolean(), v.picklist(["true", "false"])], expected("true or false")),
  v.transform(String),
);

/** Objects whose numbers can vary too, under names such as `breakdowns.perYear`. */
const NESTED = ["services", "breakdowns", "replacement", "ratchet", "escalation"];

/** The entries that are plain numbers, or switches. */
function numbersOf(entries: Record<string, v.GenericSchema>): Record<string, v.GenericSchema> {
  const isNumber = (schema: v.GenericSchema): boolean =>
    ("wrapped" in schema ? (schema.wrapped as v.GenericSchema) : schema).type === "number";
  return Object.fromEntries(
    Object.entries(entries).flatMap(([field, schema]): [string, v.GenericSchema][] => {
      if (!NESTED.includes(field))
        return SWITCHES.includes(field) ? [[field, switchSchema]] : isNumber(schema) ? [[field, schema]] : [];
      const inner = (schema as unknown as { wrapped: { entries: Record<string, v.GenericSchema> } }).wrapped.entries;
      return Object.entries(numbersOf(inner)).map(([name, own]) => [`${field}.${name}`, own]);
    }),
  );
}

function listTargets(
  plant: Plant,
  charges: readonly DemandCharge[],
): Map<string, Target & { schema: v.GenericSchema }> {
  const targets = new Map<string, Target & { schema: v.GenericSchema }>();
  const add = (scope: Target["scope"], entries: Record<string, v.GenericSchema>, prefix = "", index?: number): void => {
    for (const [field, schema] of Object.entries(entries)) targets.set(prefix + field, { scope, field, index, schema });
  };
  const factor = numberIn(0, 1e6);
  const [ofGenerator, ofCharge] = [{ ...generatorSchema.entries, scale: factor }, chargeSchema.entries].map(numbersOf);
  add("setting", settingEntries);
  add("scale", Object.fromEntries(Object.keys(SCALES).map((name) => [name, factor])));
  add("plant", numbersOf(plantSchema.entries));
  for (const name of STORE_NAMES)
    add(name, { ...numbersOf((name === "battery" ? batterySchema : storeSchema).entries), scale: factor }, `${name}.`);
  if (plant.boiler) add("boiler", numbersOf(boilerSchema.entries), "boiler.");
  for (const prefix of ["", "finance."]) add("finance", numbersOf(financeSchema.entries), prefix);
  if (charges.length > 0) for (const prefix of ["", "demandCharges."]) add("charge", ofCharge, prefix);
  charges.forEach((charge, c) => add("charge", ofCharge, `${chargeName(charge, c)}.`, c));
  add("generator", ofGenerator);
  plant.generators.forEach((generator, i) => add("generator", ofGenerator, `${generatorName(generator, i)}.`, i));
  return targets;
}

/** An axis before its values are made, so that a grid can be measured first. */
function measureAxis(axis: unknown, place: string): { length: number; at(index: number): unknown } {
  if (Array.isArray(axis)) {
    if (axis.length === 0) throw new InputError(place, "the list is empty. Give at least one value.");
    return axis as unknown[];
  }
  if (typeof axis !== "object" || axis === null) {
    throw new InputError(place, 'expected a list, such as [1, 2], or a range, such as { "from": 0, "to": 15 }.');
  }
  const { from, to, step } = check(rangeSchema, axis, place);
  const steps = from === to ? 0 : (to - from) / step;
  if (step === 0 || steps < 0)
    throw new InputError(place, `a step of ${step} never leads from ${from} to ${to}. Change the step.`);
  const at = (index: number): number =>
    Math.abs(from + index * step) < 1e-9 * Math.abs(step) ? 0 : tidy(from + index * step);
  return { length: Math.floor(steps + 1e-9) + 1, at };
}

export function resolveAxes(vary: object, plant: Plant, charges: readonly DemandCharge[]): GridAxis[] {
  const targets = listTargets(plant, charges);
  const measured = Object.entries(vary).map(([name, axis]) => {
    const place = `vary.${name}`;
    const target = targets.get(name);
    if (!target) throw new InputError(place, `nothing of this name can vary. ${suggest(name, [...targets.keys()])}`);
    return { name, place, target, axis: measureAxis(axis, place) };
  });
  const cells = measured.reduce((product, { axis }) => product * axis.length, 1);
  checkSize("vary", cells, MOST.cells, "cells", "Use fewer values, or split the study.");
  return measured.map(({ name, place, target: { schema, ...target }, axis }) => {
    checkSize(place, axis.length, MOST.axisValues, "values", "Use a larger step.");
    const values = Array.from(
      { length: axis.length },
      (_, i) => check(schema, axis.at(i) ?? null, `${place}[${i}]`) as number | string,
    );
    return { name, ...target, values };
  });
}

export function cellCount(axes: readonly GridAxis[]): number {
  return axes.reduce((product, { values }) => product * values.length, 1);
}

/** The cell's value on each axis. The last axis changes fastest. */
export function cellValues(axes: readonly GridAxis[], cell: number): (number | string)[] {
  const values: (number | string)[] = [];
  for (let a = axes.length - 1; a >= 0; a--) {
    const { length } = axes[a].values;
    values[a] = axes[a].values[cell % length];
    cell = Math.floor(cell / length);
  }
  return values;
}

/** Prices, costs, loads, the boiler and forecast errors are not the user's to choose: the best "choice" would be the cheapest gas. */
export function isCondition({ scope, field }: GridAxis): boolean {
  const given = ["scale", "finance", "charge", "boiler"].includes(scope) || field in errorEntries;
  return given || /price|premium|cost|breakdowns|services|replacement|co2|hhvPerLhv|renewableCapacity/i.test(field);
}
