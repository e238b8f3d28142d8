// A schedule's fuel, heat and CO₂.

import type { Site } from "../../engine/site/site.js";
import type { AppraisalResult } from "../../model/public/appraisal.js";
import { burnsFuel, listUnits } from "../../model/public/plant.js";
import type { ScheduleResult, ScheduleSeries } from "../../model/public/results.js";
import { sumOf } from "../../model/public/trace.js";
import { boilerFuelUse } from "../../model/theory/fuel.js";

/** `before` is grid-only's, and `scale` makes a year. Also gives why there is no CO₂, if it was asked for. */
export function energyOf(
  { given, plant, trace }: Site,
  before: ScheduleSeries,
  after: ScheduleResult,
  scale: number,
): Pick<AppraisalResult, "energy" | "co2Kg" | "notices"> {
  const kwh = (values: Float64Array | undefined): number => (values ? sumOf(values) * trace.slotHours * scale : 0);
  const units = listUnits(plant).map(({ generator }, n) => ({ ...generator, ...after.units[n] }));
  const burnt = units.reduce(
    (sum, { fuelKwhPerKwh = 0, noLoadFuelKw = 0, energyKwh, runHours }) =>
      sum + fuelKwhPerKwh * energyKwh + noLoadFuelKw * runHours,
    0,
  );
  const { series } = after;
  const energy = {
    generatedKwh: units.reduce((sum, { energyKwh }) => sum + energyKwh, 0) * scale,
    importedKwh: kwh(series.gridKw),
    exportedKwh: kwh(series.exportKw),
    unservedKwh: after.unservedKwh * scale,
    fuelKwh: units.every(burnsFuel) ? burnt * scale : null,
    heatUsedKwh: kwh(before.boilerKw) - kwh(series.boilerKw),
    dumpedHeatKwh: after.dumpedHeatKwh * scale,
    boilerHeatKwh: kwh(series.boilerKw),
  };
  const { gridCo2KgPerKwh, fuelCo2KgPerKwh } = plant;
  if (gridCo2KgPerKwh === undefined && fuelCo2KgPerKwh === undefined) return { energy, co2Kg: null, notices: [] };
  const boiler = boilerFuelUse(given.plant);
  const burns = units.length > 0 || kwh(before.boilerKw) > 0;
  if (gridCo2KgPerKwh === undefined || energy.fuelKwh === null || (burns && fuelCo2KgPerKwh === undefined))
    return {
      energy,
      co2Kg: null,
      notices: ["CO₂ needs gridCo2KgPerKwh, fuelCo2KgPerKwh, and a dataSheet or fuelKwhPerKwh for every generator."],
    };
  const emitted = ({ gridKw, exportKw, boilerKw }: ScheduleSeries, fuel: number): number =>
    gridCo2KgPerKwh * (kwh(gridKw) - kwh(exportKw)) + (fuelCo2KgPerKwh ?? 0) * (fuel + (boiler ?? 1) * kwh(boilerKw));
  const notices =
    boiler === undefined && kwh(before.boilerKw) > 0
      ? ["No boiler is described, so for CO₂ a kWh of its heat counts as a kWh of fuel."]
      : [];
  return { energy, co2Kg: { before: emitted(before, 0), after: emitted(series, energy.fuelKwh) }, notices };
}
