// A step, checked, and its readings turned into a short trace that begins at its slot.

import * as v from "valibot";
import { FOR_EVER } from "../../../assembly/records/limits.js";
import { driftOf, SPIKE } from "../../model/checks/drift.js";
import { check, flag, listOf, numberIn, record, wholeIn } from "../../model/checks/schema.js";
import { MOST } from "../../model/checks/sizes.js";
import { isoTime } from "../../model/checks/trace.js";
import { formatCount, tidy } from "../../model/helpers/words.js";
import type { Readings, TariffStep } from "../../model/public/control.js";
import { InputError } from "../../model/public/errors.js";
import type { Plant } from "../../model/public/plant.js";
import { type CheckedTrace, peakOf, SERIES } from "../../model/public/trace.js";

const POWERS = ["loadKw", "heatKw", "renewableKw"] as const;
export const PRICES = ["heatPricePerKwh", "fuelPricePerKwh", "exportPricePerKwh"] as const;

/** The highest reading so far of each, which says how far below zero it may drift. */
export type Highest = Partial<Record<(typeof POWERS)[number], number>>;
export type Step = TariffStep & Required<Pick<TariffStep, "forecast" | "last">>;

const power = numberIn(-MOST.powerKw, MOST.powerKw);
const price = (key: keyof Readings): v.GenericSchema<number | undefined> =>
  v.optional(numberIn(SERIES[key].min, SERIES[key].max));
const level = v.optional(numberIn(-MOST.powerKw, 100 * MOST.powerKw));

const readingsSchema = record({
  loadKw: power,
  heatKw: v.optional(power),
  renewableKw: v.optional(power),
  pricePerKwh: price("pricePerKwh"),
  heatPricePerKwh: price("heatPricePerKwh"),
  fuelPricePerKwh: price("fuelPricePerKwh"),
  exportPricePerKwh: price("exportPricePerKwh"),
});

const stepSchema = record({
  slot: v.optional(wholeIn(0, FOR_EVER - 1)),
  time: v.optional(isoTime),
  now: readingsSchema,
  forecast: v.optional(listOf(readingsSchema), []),
  last: v.optional(flag(), false),
  resume: v.optional(record({ on: listOf(flag()), outputKw: v.optional(listOf(numberIn(0, MOST.powerKw))) })),
  available: v.optional(listOf(flag())),
  gridDown: v.optional(flag()),
  batteryKwh: level,
  heatStoreKwh: level,
});

export function checkStep(step: unknown): Step {
  if (step instanceof Error) throw step;
  if (typeof step === "object" && step !== null && !Array.isArray(step)) return check(stepSchema, step, "");
  throw new InputError("step", 'expected an object, such as {"slot":0,"now":{"loadKw":1,"pricePerKwh":0.1}}.');
}

/** More than in a file, so that a first line sent in MW by mistake does not shut out the right ones. */
const SPIKE_TIMES = 10 * SPIKE.times;

const placeOf = (slot: number, key: string): string => `${slot === 0 ? "now" : `forecast[${slot - 1}]`}.${key}`;

interface Context {
  /** They stand in for those that the readings leave out. */
  tariffPrices?: Float64Array;
  highest?: Highest;
  /** Whether a wrong reading would live on, as a peak or in what is learned. */
  remembers: boolean;
  notices: string[];
}

/** Also returns the new highest readings. */
export function windowTrace(
  plant: Plant,
  slotHours: number,
  slots: readonly Step["now"][],
  { tariffPrices, highest, remembers, notices }: Context,
): { trace: CheckedTrace; highest: Highest } {
  const peaks: Highest = {};
  const [loadKw, heatKw, renewableKw] = POWERS.map((key) => {
    const values = Float64Array.from(slots, (slot) => slot[key] ?? 0);
    const usual = highest?.[key] ?? 0;
    // Renewables rise from nothing every morning.
    const isSpike = key !== "renewableKw" && usual > 0 && values[0] >= SPIKE.power && values[0] > SPIKE_TIMES * usual;
    if (isSpike && remembers)
      throw new InputError(
        placeOf(0, key),
        `${values[0]} is over ${formatCount(SPIKE_TIMES)} times the highest so far, and looks like a meter's error code. Send the true reading, or go on with the next slot.`,
      );
    peaks[key] = Math.max(usual, values[0]);
    const omitted = slots.findIndex((slot) => slot[key] === undefined);
    if (omitted > 0 && values[0] > 0)
      notices.push(`${placeOf(omitted, key)} is missing, and is taken as 0. Forecast it too, or send no forecast.`);
    const drift = driftOf(
      key,
      Math.max(peaks[key], peakOf(values), key === "renewableKw" ? (plant.renewableCapacityKw ?? 0) : 0),
    );
    const faulty = values.findIndex((value) => value < -drift);
    if (faulty >= 0)
      throw new InputError(
        placeOf(faulty, key),
        `${values[faulty]} is further below 0 than the ${tidy(drift, 3)} kW that a meter may drift. Send 0 or more.`,
      );
    const low = values.findIndex((value) => value < 0);
    if (low >= 0) notices.push(`${placeOf(low, key)} is ${values[low]}. Slightly negative readings are taken as 0.`);
    return low < 0 ? values : values.map((value) => Math.max(0, value));
  });
  const pricePerKwh = Float64Array.from(slots, (slot, k) => {
    const given = slot.pricePerKwh ?? tariffPrices?.[k];
    if (given === undefined)
      throw new InputError(placeOf(k, "pricePerKwh"), "is missing. Add it, or give a tariff with --price.");
    return given;
  });
  const trace: CheckedTrace = { slotHours, loadKw, heatKw, renewableKw, pricePerKwh };
  for (const key of PRICES) {
    let last = slots[0][key] ?? plant[key];
    if (last !== undefined && slots.some((slot) => slot[key] !== undefined))
      trace[key] = Float64Array.from(slots, (slot) => (last = slot[key] ?? last) ?? 0);
  }
  return { trace, highest: peaks };
}
