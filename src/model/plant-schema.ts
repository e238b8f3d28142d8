import * as v from "valibot";
import { InputError } from "./errors.js";
import { checkLimit, LIMITS } from "./limits.js";
import { listUnits, type Plant } from "./plant.js";
import { check, expected, formatVersion, listOf, numberIn, record, text, wholeIn } from "./schema.js";
import { show } from "./words.js";

const money = numberIn(0, LIMITS.money);
const price = numberIn(0, LIMITS.pricePerKwh);
const signedPrice = numberIn(-LIMITS.pricePerKwh, LIMITS.pricePerKwh);
const power = numberIn(0, LIMITS.powerKw);
const nameLength = expected("a name of 1 to 100 characters");

export const generatorSchema = record({
  name: v.optional(v.pipe(text(), v.minLength(1, nameLength), v.maxLength(100, nameLength))),
  count: v.optional(wholeIn(0, LIMITS.units)),
  capacityKw: numberIn(0.001, LIMITS.powerKw),
  startupCost: money,
  runningCostPerHour: money,
  energyCostPerKwh: price,
  heatRecovery: v.optional(numberIn(0, 100)),
});

export const plantSchema = record({
  $schema: v.optional(text()),
  version: v.optional(formatVersion()),
  gridPriceMaxPerKwh: v.optional(signedPrice),
  heatPricePerKwh: v.optional(price),
  renewableCapacityKw: v.optional(power),
  generators: listOf(generatorSchema),
});

function checkNames(plant: Plant, place: string): void {
  const seen = new Set<string>();
  for (const { name } of listUnits(plant)) {
    if (seen.has(name)) {
      throw new InputError(`${place}.generators`, `two units are named ${show(name)}. Give each its own name.`);
    }
    seen.add(name);
  }
}

/** Returns a checked copy of the plant. */
export function checkPlant(input: unknown, place = "plant"): Plant {
  const plant: Plant = check(plantSchema, input, place);
  const units = plant.generators.reduce((sum, { count = 1 }) => sum + count, 0);
  checkLimit(`${place}.generators`, units, LIMITS.units, "units", "Merge small units into larger ones.");
  checkNames(plant, place);
  return plant;
}
