import * as v from "valibot";
import { show } from "../helpers/words.js";
import { InputError } from "../public/errors.js";
import { type Generator, listUnits, type Plant, unitCount } from "../public/plant.js";
import { FOR_EVER } from "../records/problem.js";
import { MINUTE, parseIsoTime } from "../time/clock.js";
import { check, expected, flag, formatVersion, listOf, numberIn, record, text, wholeIn } from "./schema.js";
import { checkSize, MOST } from "./sizes.js";
import { isoTime } from "./trace.js";

const money = numberIn(0, MOST.money);
const price = numberIn(0, MOST.pricePerKwh);
const signedPrice = numberIn(-MOST.pricePerKwh, MOST.pricePerKwh);
const power = numberIn(0, MOST.powerKw);
const hours = numberIn(0, 100_000);
const moment = v.union(
  [isoTime, wholeIn(0, FOR_EVER)],
  expected('a time such as "2025-07-01T06:00", or a slot number'),
);
const nameLength = expected("a name of 1 to 100 characters");

export const generatorSchema = record({
  name: v.optional(v.pipe(text(), v.minLength(1, nameLength), v.maxLength(100, nameLength))),
  count: v.optional(wholeIn(0, MOST.units)),
  capacityKw: numberIn(0.001, MOST.powerKw),
  startupCost: money,
  runningCostPerHour: money,
  energyCostPerKwh: price,
  heatRecovery: v.optional(numberIn(0, 100)),
  fuelKwhPerKwh: v.optional(numberIn(0, 100)),
  minOutputKw: v.optional(power),
  minUpHours: v.optional(hours),
  minDownHours: v.optional(hours),
  rampKwPerHour: v.optional(numberIn(0, 1000 * MOST.powerKw)),
  outages: v.optional(
    v.pipe(
      listOf(record({ from: moment, to: moment })),
      v.maxLength(10_000, "it has more than 10,000 outages. Merge them."),
    ),
  ),
  initial: v.optional(record({ on: flag(), hours: v.optional(numberIn(0, 1e12)), outputKw: v.optional(power) })),
});

export const plantSchema = record({
  $schema: v.optional(text()),
  version: v.optional(formatVersion()),
  gridPriceMaxPerKwh: v.optional(signedPrice),
  heatPricePerKwh: v.optional(price),
  renewableCapacityKw: v.optional(power),
  fuelPricePerKwh: v.optional(signedPrice),
  exportPricePerKwh: v.optional(signedPrice),
  exportLimitKw: v.optional(power),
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

function checkGenerator({ capacityKw, minOutputKw = 0, initial, outages = [] }: Generator, place: string): void {
  if (minOutputKw > capacityKw)
    throw new InputError(`${place}.minOutputKw`, `${minOutputKw} is above the capacityKw of ${capacityKw}. Lower it.`);
  const [least, most] = initial?.on ? [minOutputKw, capacityKw] : [0, 0];
  if (initial?.outputKw !== undefined && (initial.outputKw < least || initial.outputKw > most)) {
    const range = initial.on ? `on makes from ${least} to ${most} kW` : "off makes 0 kW";
    throw new InputError(
      `${place}.initial.outputKw`,
      `it is ${initial.outputKw}, but a unit that is ${range}. Correct it, or leave it out.`,
    );
  }
  const order = (limit: string | number): number => {
    const time = typeof limit === "string" ? parseIsoTime(limit) : undefined;
    return time ? time.wall - (time.offset ?? 0) * MINUTE : Number(limit);
  };
  const bad = outages.findIndex(({ from, to }) => typeof from !== typeof to || order(to) <= order(from));
  if (bad >= 0)
    throw new InputError(
      `${place}.outages[${bad}]`,
      '"to" must be after "from", and both times or both slots. "to" is not included.',
    );
}

/** Returns a checked copy of the plant. */
export function checkPlant(input: unknown, place = "plant"): Plant {
  const plant: Plant = check(plantSchema, input, place);
  checkSize(`${place}.generators`, unitCount(plant), MOST.units, "units", "Merge small units into larger ones.");
  checkNames(plant, place);
  plant.generators.forEach((generator, i) => checkGenerator(generator, `${place}.generators[${i}]`));
  return plant;
}
