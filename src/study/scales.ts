// The same site with a load or some prices scaled.

import { burnsFuel, type Plant } from "../model/public/plant.js";
import type { CheckedTrace, SeriesKey } from "../model/public/trace.js";
import { FUEL_PRICE_KEYS } from "../model/theory/fuel.js";
import { scaleCharge, scaleTariff } from "../model/theory/tariffs.js";

export interface Inputs {
  plant: Plant;
  trace: CheckedTrace;
}

type PlantNumber = { [Key in keyof Plant]-?: number extends Plant[Key] ? Key : never }[keyof Plant];

const GRID_PRICES: SeriesKey[] = ["pricePerKwh", "priceForecastPerKwh"];

/** The series that each scales, and the plant's numbers that go with them. */
export const SCALES = {
  loadScale: [["loadKw", "loadForecastKw"], []],
  heatScale: [["heatKw", "heatForecastKw"], []],
  renewableScale: [["renewableKw", "renewableForecastKw"], ["renewableCapacityKw"]],
  priceScale: [GRID_PRICES, ["gridPriceMaxPerKwh"]],
  exportPriceScale: [["exportPricePerKwh"], ["exportPricePerKwh"]],
  fuelPriceScale: [
    ["fuelPricePerKwh", "heatPricePerKwh"],
    [...FUEL_PRICE_KEYS, "heatPricePerKwh"],
  ],
  electricityPriceScale: [
    [...GRID_PRICES, "exportPricePerKwh"],
    ["gridPriceMaxPerKwh", "exportPricePerKwh"],
  ],
} satisfies Record<string, [SeriesKey[], PlantNumber[]]>;

export type Scale = keyof typeof SCALES;

function times(values: Float64Array, factor: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let t = 0; t < values.length; t++) result[t] = values[t] * factor;
  return result;
}

/**
 * Boiler heat moves with fuel, and so does the cost per kWh of a unit that names no fuel. Electricity prices are all that
 * the meter settles but for an export premium.
 */
export function scaled(given: Inputs, scale: Scale, factor: number): Inputs {
  if (factor === 1) return given;
  const [plant, trace] = [{ ...given.plant }, { ...given.trace }];
  const [series, numbers] = SCALES[scale];
  for (const key of series) if (trace[key]) trace[key] = times(trace[key], factor);
  for (const key of numbers) plant[key] &&= plant[key] * factor;
  if (scale === "priceScale") trace.tariff &&= scaleTariff(trace.tariff, factor);
  if (scale === "electricityPriceScale") {
    trace.tariff &&= scaleTariff(trace.tariff, factor, factor);
    for (const owner of [plant, trace])
      owner.demandCharges &&= owner.demandCharges.map((each) => scaleCharge(each, factor));
  }
  if (scale === "fuelPriceScale")
    plant.generators = plant.generators.map((unit) =>
      burnsFuel(unit) ? unit : { ...unit, energyCostPerKwh: unit.energyCostPerKwh * factor },
    );
  return { plant, trace };
}
