// What a reader must know to judge a report's numbers.

import { formatCount, formatSlot, plural, tidy } from "../../model/helpers/words.js";
import {
  type Battery,
  chargesOf,
  generatorName,
  listStores,
  mayShed,
  type Plant,
  type StoreName,
} from "../../model/public/plant.js";
import type { Series, Trace } from "../../model/public/trace.js";
import { withLines } from "../../model/theory/fuel.js";
import { formatTime, slotClock } from "../../model/time/clock.js";
import { type Rows, STORE_LABELS } from "../text/tables.js";
import { htmlList, htmlTable } from "./markup.js";

export function describePeriod({ loadKw, slotHours = 1 }: Trace): string {
  const hours = tidy(loadKw.length * slotHours, 6);
  if (hours === 8760 || hours === 8784) return "a year";
  return hours >= 48 ? `${tidy(hours / 24, 4)} days` : `${hours} h`;
}

function describeTrace(trace: Trace, currency: string | undefined): string[] {
  const { loadKw, slotHours = 1 } = trace;
  const energy = (values: Series = []): string =>
    `${formatCount(([...values].reduce((sum, kw) => sum + kw, 0) * slotHours) / 1000, 1)} MWh`;
  const start = slotClock({ ...trace, slotHours })?.(0);
  const prices = Float64Array.from(trace.pricePerKwh).sort();
  return [
    `The data covers ${describePeriod(trace)}: ${plural(loadKw.length, "interval")} of ${formatSlot(slotHours)}${start ? `, from ${formatTime(start).replace("T", " ")}` : ""}.`,
    `Electricity demand is ${energy(loadKw)}, heat demand ${energy(trace.heatKw)} and renewable output ${energy(trace.renewableKw)}.`,
    `The grid price runs from ${tidy(prices[0], 4)} to ${tidy(prices[prices.length - 1], 4)} per kWh. All money is in ${currency ?? "the currency of the prices"}.`,
  ];
}

const GENERATOR_FIELDS = {
  count: "Units",
  capacityKw: "Capacity (kW)",
  startupCost: "Cost per start",
  runningCostPerHour: "Cost per hour on",
  energyCostPerKwh: "Cost per kWh",
  heatRecovery: "Heat per kWh made (kWh)",
  fuelKwhPerKwh: "Fuel per kWh made (kWh)",
  noLoadFuelKw: "Fuel at no load (kW)",
  noLoadHeatKw: "Heat at no load (kW)",
  minOutputKw: "Minimum output (kW)",
  minUpHours: "Minimum time on (h)",
  minDownHours: "Minimum time off (h)",
  rampKwPerHour: "Ramp (kW per hour)",
  outages: "Outages",
  initial: "State at the start",
  capitalCost: "Investment, each",
  fixedCostPerYear: "Fixed cost a year, each",
} as const;

const figure = (value: number): string => (Math.abs(value) >= 1000 ? formatCount(value) : String(tidy(value, 4)));

function plantRows({ generators }: Plant): Rows {
  const rows = Object.entries(GENERATOR_FIELDS).flatMap(([field, label]) => {
    const values = generators.map(
      (generator) =>
        ({
          count: 1,
          ...generator,
          outages: generator.outages?.length,
          initial: generator.initial && (generator.initial.on ? "on" : "off"),
        })[field as keyof typeof GENERATOR_FIELDS],
    );
    return values.some((value) => value !== undefined)
      ? [[label, ...values.map((value) => (typeof value === "number" ? figure(value) : (value ?? "–")))]]
      : [];
  });
  return [["Generator", ...generators.map(generatorName)], ...rows];
}

function describeStore([name, store]: [StoreName, Battery]): string {
  const {
    capacityKwh,
    powerKw,
    dischargeKw = powerKw,
    chargeEfficiency = 1,
    dischargeEfficiency = 1,
    lossPerHour,
    reserveKwh,
    chargesFromGrid,
    capitalCost,
  } = store;
  const parts = [
    `holds ${figure(capacityKwh)} kWh`,
    ...(dischargeKw === undefined ? [] : [`gives up to ${figure(dischargeKw)} kW`]),
    `returns ${tidy(100 * chargeEfficiency * dischargeEfficiency, 3)} % of what goes in`,
    ...(lossPerHour ? [`loses ${tidy(100 * lossPerHour, 3)} % an hour`] : []),
    ...(reserveKwh ? [`keeps ${figure(reserveKwh)} kWh in reserve`] : []),
    ...(chargesFromGrid === false ? ["never charges from the grid"] : []),
    ...(capitalCost ? [`costs ${figure(capitalCost)} to build`] : []),
  ];
  return `The ${STORE_LABELS[name].toLowerCase()} ${parts.slice(0, -1).join(", ")} and ${parts.at(-1)}.`;
}

function describeSite(plant: Plant, trace: Trace): string[] {
  const charges = chargesOf(plant, trace).map(
    (charge) =>
      `${charge.pricePerKw} per kW of the highest import in each ${charge.per ?? "month"}${charge.name ? ` (${charge.name})` : ""}`,
  );
  const { importLimitKw, gridOutages = [], unservedCostPerKwh } = plant;
  return [
    ...(charges.length > 0 ? [`Demand charges are ${charges.join(", and ")}.`] : []),
    ...(importLimitKw === undefined ? [] : [`The grid gives at most ${figure(importLimitKw)} kW.`]),
    ...(gridOutages.length > 0 ? [`The grid fails ${plural(gridOutages.length, "time")} in the data.`] : []),
    ...(mayShed(plant) ? [`Load that is not served costs ${unservedCostPerKwh} per kWh.`] : []),
    ...(plant.dumpsHeat === false ? ["Heat cannot be dumped."] : []),
    ...(plant.curtailsRenewables ? ["Renewables may be turned down at any time."] : []),
    ...listStores(plant).map(describeStore),
  ];
}

export function assumptions(given: Plant, trace: Trace, particular: readonly string[]): string[] {
  const plant = withLines(given);
  const priced = (words: string, key: "heatPricePerKwh" | "fuelPricePerKwh" | "exportPricePerKwh"): string[] =>
    trace[key]
      ? [`${words} the price in the data.`]
      : plant[key] === undefined
        ? []
        : [`${words} ${tidy(plant[key], 4)} per kWh.`];
  const limit = plant.exportLimitKw === undefined ? "" : `, up to ${formatCount(plant.exportLimitKw)} kW,`;
  const basis =
    plant.fuelPriceBasis && `, counted by its ${plant.fuelPriceBasis === "hhv" ? "higher" : "lower"} heating value,`;
  const general = [
    ...priced(`Fuel${basis ?? ""} costs`, "fuelPricePerKwh"),
    ...(given.boiler
      ? [`The boiler burns the same fuel, and is ${tidy(100 * given.boiler.efficiency)} % efficient.`]
      : priced("Boiler heat costs", "heatPricePerKwh")),
    ...priced(`Export${limit} earns`, "exportPricePerKwh"),
    ...describeSite(plant, trace),
    "Savings are against having no generators and no stores: buying all electricity that renewables do not cover, and making all heat in the boiler.",
  ];
  const table = plant.generators.length > 0 ? [htmlTable(plantRows(plant))] : [];
  return [htmlList([...describeTrace(trace, plant.currency), ...particular, ...general]), ...table];
}
