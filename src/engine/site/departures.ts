// Where a site departs from the paper's model.

import { listStores, mayShed, type Plant } from "../../model/public/plant.js";
import type { CheckedTrace } from "../../model/public/trace.js";
import { isServiced } from "../../model/theory/stops.js";
import { areAlike } from "../../model/theory/strategies.js";
import { tierEnds } from "../../model/theory/tariffs.js";
import type { Fleet } from "./fleet.js";
import { engineLimits } from "./unit-limits.js";

const EXPORTS = "electricity can be exported";
const CHARGES = "there are demand charges";

/** Why the paper's layers do not describe this plant. Empty where they do. */
export function departures(plant: Plant, { members }: Fleet, slotHours: number): string[] {
  const limited = members.some(({ generator, unit }) => {
    const { minOutput, ramp, minUp, minDown, initialHold } = engineLimits(generator, slotHours);
    return (
      minOutput > 0 ||
      ramp < unit.capacity ||
      minUp > 1 ||
      minDown > 1 ||
      initialHold > 0 ||
      generator.outages?.length ||
      isServiced(generator)
    );
  });
  return [
    ...(areAlike(members.map(({ unit }) => unit)) ? [] : ["the units differ in more than capacity"]),
    ...(limited ? ["units have engine limits or outages"] : []),
    ...(members.some(({ generator }) => generator.initial?.on) ? ["a unit starts on"] : []),
    ...(plant.exportPricePerKwh === undefined ? [] : [EXPORTS]),
    ...(members.some(({ generator }) => generator.noLoadFuelKw || generator.noLoadHeatKw)
      ? ["units have no-load fuel or heat"]
      : []),
    ...(plant.demandCharges?.length ? [CHARGES] : []),
    ...(mayShed(plant) ? ["the grid is limited"] : []),
    ...(plant.curtailsRenewables ? ["renewables can be curtailed"] : []),
    ...(plant.dumpsHeat === false ? ["heat cannot be dumped"] : []),
    ...(listStores(plant).length > 0 ? ["there is a store"] : []),
  ];
}

/** Likewise for what a trace adds. */
export function traceDepartures(trace: CheckedTrace, { members }: Fleet): string[] {
  const fuelVaries = trace.fuelPricePerKwh && members.some(({ generator }) => generator.fuelKwhPerKwh);
  return [
    ...(fuelVaries ? ["the fuel price varies"] : []),
    ...(trace.exportPricePerKwh ? [EXPORTS] : []),
    ...(trace.demandCharges?.length ? [CHARGES] : []),
    ...(tierEnds(trace.tariff).length > 0 ? ["the price has tiers"] : []),
  ];
}
