// From the user's description of forecast error to the noise that a backend draws.

import * as v from "valibot";
import type { Noise } from "../../../assembly/records/noise.js";
import type { Site } from "../../engine/site/site.js";
import { noiseTables, type ShapedTables } from "../../kernels/noise/tables.js";
import { seedSchema } from "../../model/checks/options.js";
import { expected, numberIn, oneOf, wholeIn } from "../../model/checks/schema.js";
import { checkSize, MOST } from "../../model/checks/sizes.js";
import { tidy } from "../../model/helpers/words.js";
import type { SimulatedError } from "../../model/public/study-results.js";
import { peakOf } from "../../model/public/trace.js";

const fraction = expected("a fraction from 0 to 5, such as 0.2 for 20 %");
const spread = v.optional(v.pipe(v.number(fraction), v.minValue(0, fraction), v.maxValue(5, fraction)));

export const errorEntries = {
  noise: v.optional(oneOf(["gaussian", "hyperbolic"]), "gaussian"),
  renewableSd: spread,
  heatSd: spread,
  persistence: v.optional(numberIn(0, 1), 0),
  // The defaults are those of day-ahead errors at the four RTS-GMLC wind plants together.
  skewness: v.optional(numberIn(-2, 2), -0.17),
  kurtosis: v.optional(numberIn(0, 100), 2.9),
  runs: v.optional(wholeIn(1, MOST.runs), 1000),
  seed: seedSchema,
};

export type ErrorModel = SimulatedError & { seed: number };

function tablesOf(model: ErrorModel): ShapedTables {
  return noiseTables(model.noise === "hyperbolic" ? model : undefined, model.persistence > 0);
}

/** Undefined where the forecast is exact. */
export function noiseFor({ plant, trace, problem }: Site, model: ErrorModel): Noise | undefined {
  if (model.renewableSd === 0 && model.heatSd === 0) return undefined;
  const renewable = trace.renewableKw ?? new Float64Array(problem.slots);
  const capacity = plant.renewableCapacityKw ?? peakOf(renewable);
  const renewableSpread = model.renewableSd * capacity;
  const heatSpread = model.heatSd * peakOf(problem.measured.heat);
  if (renewableSpread === 0 && heatSpread === 0) return undefined;
  const { draws, reshape, lowest, highest } = tablesOf(model);
  return {
    draws,
    reshape,
    lowest,
    highest,
    renewableSpread,
    heatSpread,
    renewable,
    seed: model.seed,
    persistence: model.persistence,
    // A forecast without error is the measured value, even above a capacity that was set too low.
    renewableCapacity: renewableSpread > 0 ? capacity : Infinity,
    load: trace.loadKw,
  };
}

export function checkForecastMemory({ problem }: Site, window: number): void {
  const size = Math.min(window, problem.slots) * problem.units.length;
  checkSize("window", size, MOST.windowUnits, "window slots times units", "Simulate a shorter window.");
}

/** The model as it is really drawn, and what the user should know about it. */
export function describeError({ plant, trace }: Site, model: ErrorModel): { error: SimulatedError; notices: string[] } {
  const { noise, renewableSd, heatSd, persistence } = model;
  const { shape } = tablesOf(model);
  const [skewness, kurtosis] = [shape.skewness, shape.kurtosis].map((value) => tidy(Math.round(value * 1000) / 1000));
  const notices: string[] = [];
  if (noise === "hyperbolic" && Math.abs(skewness - model.skewness) + Math.abs(kurtosis - model.kurtosis) > 0.01) {
    notices.push(
      `No hyperbolic law has that shape. The nearest, used here, has skewness ${skewness} and excess kurtosis ${kurtosis}.`,
    );
  }
  const peak = trace.renewableKw ? peakOf(trace.renewableKw) : 0;
  const capacity = plant.renewableCapacityKw ?? peak;
  if (renewableSd > 0 && capacity === 0) notices.push("There are no renewables, so their forecast has no error.");
  if (renewableSd > 0 && peak > capacity) {
    notices.push(
      `Renewables reach ${peak} kW, but their forecasts are capped at the plant's renewableCapacityKw, ${capacity}.`,
    );
  }
  return { error: { noise, renewableSd, heatSd, persistence, skewness, kurtosis }, notices };
}
