// The options that `schedule`, `compare` and their like have in common.
import * as v from "valibot";
import { resolveWindow, thresholdSchema, windowSchema } from "../model/options.js";
import { checkPlant } from "../model/plant-schema.js";
import type { Setting } from "../model/results.js";
import { checkTrace } from "../model/trace-schema.js";
import type { BackendName, Forecast } from "../model/vocabulary.js";
import type { Tuning } from "../theory/policies.js";
import { tune } from "./fleet.js";
import { buildSite, type Site } from "./site.js";

export const requestEntries = {
  plant: v.unknown(),
  trace: v.unknown(),
  window: windowSchema,
  threshold: thresholdSchema,
};

export interface Request {
  site: Site;
  window: number;
  tunings: Tuning[];
}

interface RequestOptions {
  plant: unknown;
  trace: unknown;
  window: number | string;
  threshold?: number;
  forecast?: Forecast;
}

export function openRequest(options: RequestOptions): Request {
  const site = buildSite(checkPlant(options.plant), checkTrace(options.trace), options.forecast ?? "perfect");
  const window = resolveWindow(options.window, site.trace.slotHours);
  return { site, window, tunings: tune(site.fleet, window, options.threshold) };
}

export function settingOf({ site, window }: Request, backend: BackendName): Setting {
  return { backend, slots: site.problem.slots, slotHours: site.problem.slotHours, window, notices: site.notices };
}
