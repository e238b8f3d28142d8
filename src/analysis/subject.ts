// The plant under analysis. A trace is optional: it can supply p_max and the slot length, and its prices are checked.
import * as v from "valibot";
import { buildFleet, type Fleet, planningPrices, tune } from "../engine/fleet.js";
import { failedAssumptions, failedPlantAssumptions } from "../engine/guarantees.js";
import { requestEntries } from "../engine/request.js";
import { buildSite } from "../engine/site.js";
import { InputError } from "../model/errors.js";
import { resolveWindow } from "../model/options.js";
import { checkPlant } from "../model/plant-schema.js";
import type { Plant } from "../model/plant.js";
import { checkTrace, slotMinutesSchema } from "../model/trace-schema.js";
import type { Tuning } from "../theory/policies.js";

export const subjectEntries = {
  ...requestEntries,
  trace: v.optional(v.unknown()),
  slotMinutes: v.optional(slotMinutesSchema, 60),
};

export interface Subject {
  plant: Plant;
  fleet: Fleet;
  slotHours: number;
  window: number;
  tunings: Tuning[];
  failed: string[];
  notices: string[];
}

type SubjectOptions = v.InferOutput<v.ObjectSchema<typeof subjectEntries, undefined>>;

function withoutTrace(plant: Plant, slotHours: number): Pick<Subject, "fleet" | "slotHours" | "failed" | "notices"> {
  if (plant.gridPriceMaxPerKwh === undefined) {
    throw new InputError(
      "plant.gridPriceMaxPerKwh",
      "is missing, and the ratios depend on it. Add it, or give a trace to take it from.",
    );
  }
  const fleet = buildFleet(plant, slotHours, planningPrices(plant, plant.gridPriceMaxPerKwh));
  return { fleet, slotHours, failed: failedPlantAssumptions(plant, fleet, slotHours), notices: [] };
}

export function openSubject(options: SubjectOptions): Subject {
  const plant = checkPlant(options.plant);
  const site = options.trace === undefined ? undefined : buildSite(plant, checkTrace(options.trace), "perfect");
  const basis = site
    ? { fleet: site.fleet, slotHours: site.trace.slotHours, failed: failedAssumptions(site), notices: site.notices }
    : withoutTrace(plant, options.slotMinutes / 60);
  const window = resolveWindow(options.window, basis.slotHours);
  return { ...basis, plant, window, tunings: tune(basis.fleet, window, options.threshold) };
}
