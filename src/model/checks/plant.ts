import * as v from "valibot";
import { FOR_EVER } from "../../../assembly/records/limits.js";
import { show } from "../helpers/words.js";
import { InputError } from "../public/errors.js";
import {
  type Generator,
  listStores,
  listUnits,
  mayShed,
  type Outage,
  type Plant,
  powerOf,
  unitCount,
} from "../public/plant.js";
import { withLines } from "../theory/fuel.js";
import { HOURS_IN_YEAR } from "../theory/money.js";
import { MINUTE, parseIsoTime } from "../time/clock.js";
import { chargesSchema, few } from "./calendar.js";
import { checkFuel } from "./fuel.js";
import {
  check,
  expected,
  flag,
  formatVersion,
  fraction,
  listOf,
  numberIn,
  oneOf,
  record,
  shortName,
  text,
  wholeIn,
} from "./schema.js";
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
const outagesSchema = v.optional(
  v.pipe(
    listOf(record({ from: moment, to: moment })),
    v.maxLength(10_000, "it has more than 10,000 outages. Merge them."),
  ),
);

const currencyForm = expected('a code or a sign, such as "EUR" or "$"');
const basis = oneOf(["lhv", "hhv"]);
const ownership = {
  capitalCost: v.optional(money),
  fixedCostPerYear: v.optional(money),
  replacement: v.optional(record({ everyYears: wholeIn(1, 100), cost: money })),
  costExponent: v.optional(numberIn(0.1, 1.5)),
};
const spread = v.optional(fraction(0));
const growth = v.optional(fraction(-0.5, 0.5));
const point = record({
  load: fraction(0.01),
  electricalEfficiency: fraction(0.01),
  thermalEfficiency: v.optional(fraction(0)),
});

/** By the lower heating value, a condensing boiler is above 1. */
export const boilerSchema = record({ efficiency: fraction(0.1, 1.2), basis: v.optional(basis) });
export const financeSchema = record({
  years: v.optional(wholeIn(1, 100)),
  discountRate: v.optional(fraction(0, 0.9)),
  escalationRate: growth,
  escalation: v.optional(record({ electricity: growth, fuel: growth, maintenance: growth })),
  taxRate: v.optional(fraction(0, 0.9)),
  depreciation: v.optional(
    v.pipe(
      listOf(fraction(0)),
      v.maxLength(100, "it has more than 100 years. Shorten it."),
      v.check(
        (shares) => shares.reduce((sum, share) => sum + share, 0) <= 1.005,
        "its shares add up to more than 1. Give each year's own share of the capital.",
      ),
    ),
  ),
  creditShare: v.optional(fraction(0)),
  uncertainty: v.optional(
    record({
      fuelPrices: spread,
      electricityPrices: spread,
      load: spread,
      capitalCost: spread,
      correlation: v.optional(numberIn(-1, 1)),
    }),
  ),
});

export const storeSchema = record({
  capacityKwh: numberIn(0, 100 * MOST.powerKw),
  powerKw: v.optional(power),
  chargeKw: v.optional(power),
  dischargeKw: v.optional(power),
  chargeEfficiency: v.optional(fraction(0.01)),
  dischargeEfficiency: v.optional(fraction(0.01)),
  lossPerHour: v.optional(fraction(0, 0.99)),
  initialKwh: v.optional(numberIn(0, 100 * MOST.powerKw)),
  wearCostPerKwh: v.optional(price),
  reserveKwh: v.optional(numberIn(0, 100 * MOST.powerKw)),
  ...ownership,
});
export const batterySchema = record({
  ...storeSchema.entries,
  chargesFromGrid: v.optional(flag()),
  capitalCostPerKw: v.optional(money),
});

export const generatorSchema = record({
  name: v.optional(shortName()),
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
  outages: outagesSchema,
  initial: v.optional(record({ on: flag(), hours: v.optional(numberIn(0, 1e12)), outputKw: v.optional(power) })),
  noLoadFuelKw: v.optional(power),
  noLoadHeatKw: v.optional(power),
  dataSheet: v.optional(record({ basis, points: few(point) })),
  ...ownership,
  services: v.optional(record({ perYear: wholeIn(0, 52), hours })),
  breakdowns: v.optional(record({ perYear: numberIn(0, 1000), meanHours: hours })),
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
  demandCharges: chargesSchema,
  importLimitKw: v.optional(power),
  gridOutages: outagesSchema,
  unservedCostPerKwh: v.optional(price),
  curtailsRenewables: v.optional(flag()),
  dumpsHeat: v.optional(flag()),
  battery: v.optional(batterySchema),
  heatStore: v.optional(storeSchema),
  name: v.optional(shortName()),
  currency: v.optional(v.pipe(text(), v.minLength(1, currencyForm), v.maxLength(10, currencyForm))),
  finance: v.optional(financeSchema),
  fuelPricePerTherm: v.optional(signedPrice),
  fuelPricePerMwh: v.optional(signedPrice),
  fuelPriceBasis: v.optional(basis),
  hhvPerLhv: v.optional(numberIn(1, 1.5)),
  boiler: v.optional(boilerSchema),
  gridCo2KgPerKwh: v.optional(numberIn(0, 10)),
  fuelCo2KgPerKwh: v.optional(numberIn(0, 10)),
  exportPremiumPerKwh: v.optional(signedPrice),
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

function checkStops({ services, breakdowns }: Generator, place: string): void {
  for (const [key, perYear, each] of [
    ["services", services?.perYear, services?.hours],
    ["breakdowns", breakdowns?.perYear, breakdowns?.meanHours],
  ] as const)
    if (perYear && each && perYear * each >= HOURS_IN_YEAR)
      throw new InputError(
        `${place}.${key}`,
        `${perYear} stops of ${each} h take the whole year. Give the hours of one stop.`,
      );
}

function checkGenerator(generator: Generator, place: string): void {
  const { capacityKw, minOutputKw = 0, initial, outages = [] } = generator;
  checkStops(generator, place);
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
  checkOutages(outages, `${place}.outages`);
}

function checkOutages(outages: readonly Outage[], place: string): void {
  const order = (limit: string | number): number => {
    const time = typeof limit === "string" ? parseIsoTime(limit) : undefined;
    return time ? time.wall - (time.offset ?? 0) * MINUTE : Number(limit);
  };
  const bad = outages.findIndex(({ from, to }) => typeof from !== typeof to || order(to) <= order(from));
  if (bad >= 0)
    throw new InputError(
      `${place}[${bad}]`,
      '"to" must be after "from", and both times or both slots. "to" is not included.',
    );
}

function checkGrid(plant: Plant, place: string): void {
  checkOutages(plant.gridOutages ?? [], `${place}.gridOutages`);
  if (!mayShed(plant) || plant.unservedCostPerKwh !== undefined) return;
  const cause = plant.importLimitKw === undefined ? "gridOutages" : "importLimitKw";
  throw new InputError(
    `${place}.unservedCostPerKwh`,
    `is missing, and with ${cause} some load may go unserved. Add what a kWh of that costs, such as 10.`,
  );
}

function checkStores(plant: Plant, place: string): void {
  if (plant.battery?.capitalCostPerKw && powerOf(plant.battery) === undefined)
    throw new InputError(`${place}.battery.powerKw`, "is missing, and capitalCostPerKw is paid on it. Add it.");
  for (const [name, { capacityKwh, initialKwh = 0, reserveKwh = 0 }] of listStores(plant)) {
    if (reserveKwh > capacityKwh)
      throw new InputError(
        `${place}.${name}.reserveKwh`,
        `${reserveKwh} is above the capacityKwh of ${capacityKwh}. Lower it.`,
      );
    if (initialKwh > capacityKwh)
      throw new InputError(
        `${place}.${name}.initialKwh`,
        `${initialKwh} is above the capacityKwh of ${capacityKwh}. For a full store, write ${capacityKwh}.`,
      );
  }
}

/** Returns a checked copy of the plant. */
export function checkPlant(input: unknown, place = "plant"): Plant {
  const plant: Plant = check(plantSchema, input, place);
  checkSize(`${place}.generators`, unitCount(plant), MOST.units, "units", "Merge small units into larger ones.");
  checkNames(plant, place);
  checkGrid(plant, place);
  checkStores(plant, place);
  checkFuel(plant, place);
  withLines(plant).generators.forEach((generator, i) => checkGenerator(generator, `${place}.generators[${i}]`));
  return plant;
}
