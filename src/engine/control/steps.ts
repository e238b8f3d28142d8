// A step, checked, and turned into a short trace that begins at its slot.
import * as v from "valibot";
import { check, flag, listOf, numberIn, record, wholeIn } from "../../model/checks/schema.js";
import { MOST } from "../../model/checks/sizes.js";
import type { ControlStep, Readings } from "../../model/public/control.js";
import { InputError } from "../../model/public/errors.js";
import type { Plant } from "../../model/public/plant.js";
import { type CheckedTrace, SERIES } from "../../model/public/trace.js";
import { FOR_EVER } from "../../model/records/problem.js";

const reading = (key: keyof Readings): v.GenericSchema<number> => numberIn(SERIES[key].min, SERIES[key].max);
const PRICES = ["heatPricePerKwh", "fuelPricePerKwh", "exportPricePerKwh"] as const;

const readingsSchema = record({
  loadKw: reading("loadKw"),
  heatKw: v.optional(reading("heatKw")),
  renewableKw: v.optional(reading("renewableKw")),
  pricePerKwh: reading("pricePerKwh"),
  heatPricePerKwh: v.optional(reading("heatPricePerKwh")),
  fuelPricePerKwh: v.optional(reading("fuelPricePerKwh")),
  exportPricePerKwh: v.optional(reading("exportPricePerKwh")),
});

const stepSchema = record({
  slot: v.optional(wholeIn(0, FOR_EVER - 1)),
  now: readingsSchema,
  forecast: v.optional(listOf(readingsSchema), []),
  last: v.optional(flag(), false),
  resume: v.optional(record({ on: listOf(flag()), outputKw: v.optional(listOf(numberIn(0, MOST.powerKw))) })),
});

export function checkStep(step: unknown): ControlStep & { forecast: Readings[] } {
  if (typeof step === "object" && step !== null && !Array.isArray(step)) return check(stepSchema, step, "");
  throw new InputError("step", 'expected an object, such as {"slot":0,"now":{"loadKw":1,"pricePerKwh":0.1}}.');
}

export function windowTrace(plant: Plant, slotHours: number, slots: readonly Readings[]): CheckedTrace {
  const series = (key: keyof Readings): Float64Array => Float64Array.from(slots, (slot) => slot[key] ?? 0);
  const trace: CheckedTrace = {
    slotHours,
    loadKw: series("loadKw"),
    heatKw: series("heatKw"),
    renewableKw: series("renewableKw"),
    pricePerKwh: series("pricePerKwh"),
  };
  for (const key of PRICES) {
    let price = slots[0][key] ?? plant[key];
    if (price !== undefined && slots.some((slot) => slot[key] !== undefined))
      trace[key] = Float64Array.from(slots, (slot) => (price = slot[key] ?? price) ?? 0);
  }
  const [{ pricePerKwh, exportPricePerKwh = plant.exportPricePerKwh ?? -Infinity }] = slots;
  if (exportPricePerKwh <= pricePerKwh) return trace;
  throw new InputError(
    "now.pricePerKwh",
    `${pricePerKwh} is below the export price of ${exportPricePerKwh}. Send an exportPricePerKwh that is no higher.`,
  );
}
