import { formatCount, formatSlot, plural, tidy } from "../../model/helpers/words.js";
import { generatorName, type Plant } from "../../model/public/plant.js";
import type { Series, Trace } from "../../model/public/trace.js";
// What a reader must know to judge a report's numbers.
import { formatTime, slotClock } from "../../model/time/clock.js";
import type { Rows } from "../text/tables.js";
import { htmlList, htmlTable } from "./markup.js";

export function describePeriod({ loadKw, slotHours = 1 }: Trace): string {
  const hours = tidy(loadKw.length * slotHours, 6);
  if (hours === 8760 || hours === 8784) return "a year";
  return hours >= 48 ? `${tidy(hours / 24, 4)} days` : `${hours} h`;
}

function describeTrace(trace: Trace): string[] {
  const { loadKw, slotHours = 1 } = trace;
  const energy = (values: Series = []): string =>
    `${formatCount(([...values].reduce((sum, kw) => sum + kw, 0) * slotHours) / 1000, 1)} MWh`;
  const start = slotClock({ ...trace, slotHours })?.(0);
  const prices = Float64Array.from(trace.pricePerKwh).sort();
  return [
    `The data covers ${describePeriod(trace)}: ${plural(loadKw.length, "slot")} of ${formatSlot(slotHours)}${start ? `, from ${formatTime(start).replace("T", " ")}` : ""}.`,
    `Electricity demand is ${energy(loadKw)}, heat demand ${energy(trace.heatKw)} and renewable output ${energy(trace.renewableKw)}.`,
    `The grid price runs from ${tidy(prices[0], 4)} to ${tidy(prices[prices.length - 1], 4)} per kWh. All money is in the currency of the prices.`,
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
  minOutputKw: "Minimum output (kW)",
  minUpHours: "Minimum time on (h)",
  minDownHours: "Minimum time off (h)",
  rampKwPerHour: "Ramp (kW per hour)",
  outages: "Outages",
  initial: "State at the start",
} as const;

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
    return values.some((value) => value !== undefined) ? [[label, ...values.map((value) => String(value ?? "–"))]] : [];
  });
  return [["Generator", ...generators.map(generatorName)], ...rows];
}

export function assumptions(plant: Plant, trace: Trace, particular: readonly string[]): string[] {
  const priced = (words: string, key: "heatPricePerKwh" | "fuelPricePerKwh" | "exportPricePerKwh"): string[] =>
    trace[key]
      ? [`${words} the price in the data.`]
      : plant[key] === undefined
        ? []
        : [`${words} ${plant[key]} per kWh.`];
  const limit = plant.exportLimitKw === undefined ? "" : `, up to ${formatCount(plant.exportLimitKw)} kW,`;
  const general = [
    ...priced("Boiler heat costs", "heatPricePerKwh"),
    ...priced("Fuel costs", "fuelPricePerKwh"),
    ...priced(`Export${limit} earns`, "exportPricePerKwh"),
    "Savings are against grid-only: buying all electricity that renewables do not cover, and making all heat in the boiler.",
    "Storage, demand charges and power flow are not modelled.",
  ];
  return [htmlList([...describeTrace(trace), ...particular, ...general]), htmlTable(plantRows(plant))];
}
