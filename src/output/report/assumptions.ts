// What a reader must know to judge a report's numbers.

import { formatCount, formatSlot, joinWithAnd, plural, show, tidy } from "../../model/helpers/words.js";
import {
  type Basis,
  type Battery,
  chargesOf,
  type Generator,
  generatorName,
  listStores,
  mayShed,
  type Ownership,
  type Plant,
  type StoreName,
} from "../../model/public/plant.js";
import type { Series, Trace } from "../../model/public/trace.js";
import { KWH_PER_THERM, NATURAL_GAS_HHV_PER_LHV, withLines } from "../../model/theory/fuel.js";
import { formatTime, slotClock } from "../../model/time/clock.js";
import { type Rows, STORE_LABELS } from "../text/tables.js";
import { describeTariff } from "../text/tariff.js";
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
  const range = (values: Series): string => {
    const prices = Float64Array.from(values).sort();
    return `from ${tidy(prices[0], 4)} to ${tidy(prices[prices.length - 1], 4)} per kWh`;
  };
  return [
    `The data covers ${describePeriod(trace)}: ${plural(loadKw.length, "interval")} of ${formatSlot(slotHours)}${start ? `, from ${formatTime(start).replace("T", " ")}` : ""}.`,
    `Electricity demand is ${energy(loadKw)}, heat demand ${energy(trace.heatKw)} and renewable output ${energy(trace.renewableKw)}.`,
    `The grid price runs ${range(trace.pricePerKwh)}${trace.exportPricePerKwh ? `, and the export price ${range(trace.exportPricePerKwh)}` : ""}. All money is in ${currency ?? "the currency of the prices"}.`,
  ];
}

const GENERATOR_FIELDS = {
  count: "Units",
  capacityKw: "Capacity (kW)",
  startupCost: "Cost per start",
  runningCostPerHour: "Cost per hour on",
  energyCostPerKwh: "Cost per kWh, besides any fuel below",
  heatRecovery: "Heat per kWh made (kWh)",
  fuelKwhPerKwh: "Fuel per kWh made (kWh)",
  noLoadFuelKw: "Fuel at no load (kW)",
  noLoadHeatKw: "Heat at no load (kW)",
  minOutputKw: "Minimum output (kW)",
  minUpHours: "Minimum time on (h)",
  minDownHours: "Minimum time off (h)",
  rampKwPerHour: "Ramp (kW per hour)",
  outages: "Outages",
  services: "Services a year",
  breakdowns: "Breakdowns a year",
  initial: "State at the start",
  capitalCost: "Investment, each",
  fixedCostPerYear: "Fixed cost a year, each",
  replacement: "Replacement, each",
} as const;

const figure = (value: number): string => (Math.abs(value) >= 1000 ? formatCount(value) : String(tidy(value, 4)));

const describeReplacement = ({ cost, everyYears }: NonNullable<Ownership["replacement"]>): string =>
  `${figure(cost)} every ${plural(everyYears, "year")}`;

function plantRows({ generators }: Plant): Rows {
  const rows = Object.entries(GENERATOR_FIELDS).flatMap(([field, label]) => {
    const values = generators.map(
      (generator) =>
        ({
          count: 1,
          ...generator,
          outages: generator.outages?.length,
          services: generator.services && `${generator.services.perYear} of ${generator.services.hours} h`,
          breakdowns:
            generator.breakdowns && `${generator.breakdowns.perYear} of ${generator.breakdowns.meanHours} h on average`,
          replacement: generator.replacement && describeReplacement(generator.replacement),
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
    fixedCostPerYear,
    wearCostPerKwh,
    replacement,
  } = store;
  const parts = [
    `holds ${figure(capacityKwh)} kWh`,
    ...(dischargeKw === undefined ? [] : [`gives up to ${figure(dischargeKw)} kW`]),
    `returns ${tidy(100 * chargeEfficiency * dischargeEfficiency, 3)} % of what goes in`,
    ...(lossPerHour ? [`loses ${tidy(100 * lossPerHour, 3)} % an hour`] : []),
    ...(reserveKwh ? [`keeps ${figure(reserveKwh)} kWh in reserve`] : []),
    ...(chargesFromGrid === false ? ["never charges from the grid"] : []),
    ...(capitalCost ? [`costs ${figure(capitalCost)} to build`] : []),
    ...(store.capitalCostPerKw ? [`costs ${figure(store.capitalCostPerKw)} more for each kW`] : []),
    ...(fixedCostPerYear ? [`costs ${figure(fixedCostPerYear)} a year to own`] : []),
    ...(wearCostPerKwh ? [`wears by ${wearCostPerKwh} for each kWh that it gives`] : []),
    ...(replacement ? [`is renewed for ${describeReplacement(replacement)}`] : []),
  ];
  return `The ${STORE_LABELS[name].toLowerCase()} ${joinWithAnd(parts)}.`;
}

const describeBasis = (basis: Basis | undefined): string => `the ${basis === "hhv" ? "higher" : "lower"} heating value`;

function describeSheet(generator: Generator, index: number): string[] {
  const { dataSheet } = generator;
  const points = dataSheet?.points.map(
    ({ load, electricalEfficiency, thermalEfficiency = 0 }) =>
      `${tidy(100 * electricalEfficiency)} % and ${tidy(100 * thermalEfficiency)} % at ${tidy(100 * load)} % load`,
  );
  return points
    ? [
        `The electrical and thermal efficiencies of ${show(generatorName(generator, index))}, by ${describeBasis(dataSheet?.basis)}, are ${points.join("; ")}.`,
      ]
    : [];
}

function describeSite(plant: Plant, trace: Trace): string[] {
  const { importLimitKw, gridOutages = [], unservedCostPerKwh } = plant;
  return [
    ...describeTariff(trace.tariff, chargesOf(plant, trace)),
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
  const basis = plant.fuelPriceBasis && `, counted by ${describeBasis(plant.fuelPriceBasis)},`;
  const premium = given.exportPremiumPerKwh;
  const otherBasis = [given.boiler?.basis, ...given.generators.map(({ dataSheet }) => dataSheet?.basis)].some(
    (each) => each && each !== plant.fuelPriceBasis,
  );
  const general = [
    ...priced(`Fuel${basis ?? ""} costs`, "fuelPricePerKwh"),
    ...(given.fuelPricePerTherm === undefined || trace.fuelPricePerKwh
      ? []
      : [`That is ${given.fuelPricePerTherm} for a therm of ${tidy(KWH_PER_THERM, 5)} kWh.`]),
    ...given.generators.flatMap(describeSheet),
    ...(otherBasis
      ? [
          `The higher heating value is ${given.hhvPerLhv ?? NATURAL_GAS_HHV_PER_LHV} times the lower. Fuel in kW and kWh is counted as it is billed.`,
        ]
      : []),
    ...(given.boiler
      ? [
          `The boiler burns the same fuel, and is ${tidy(100 * given.boiler.efficiency)} % efficient by ${describeBasis(given.boiler.basis ?? plant.fuelPriceBasis)}.`,
        ]
      : priced("Boiler heat costs", "heatPricePerKwh")),
    ...priced(`Export${limit} earns`, "exportPricePerKwh"),
    ...(premium
      ? [
          `${trace.exportPricePerKwh ? "On top of that comes" : "That includes"} a premium of ${premium} per kWh, which does not move with the market.`,
        ]
      : []),
    ...describeSite(plant, trace),
    "Savings are against having no generators and no stores: buying all electricity that renewables do not cover, and making all heat in the boiler.",
  ];
  const table = plant.generators.length > 0 ? [htmlTable(plantRows(plant))] : [];
  return [htmlList([...describeTrace(trace, plant.currency), ...particular, ...general]), ...table];
}
