// Joins a checked plant and trace into the problem that the backends solve.
import type { Clock } from "../model/clock.js";
import { checkLimit, LIMITS } from "../model/limits.js";
import type { Plant } from "../model/plant.js";
import { isReal, type Problem, type View } from "../model/problem.js";
import { type CheckedTrace, peakOf } from "../model/trace.js";
import type { Forecast } from "../model/vocabulary.js";
import { tidy } from "../model/words.js";
import { type Fleet, buildFleet, planningPrices } from "./fleet.js";
import { checkExportPrice, limitNotices, withLimits } from "./limits.js";

export interface Site {
  plant: Plant;
  trace: CheckedTrace;
  fleet: Fleet;
  problem: Problem;
  forecast: Forecast;
  notices: string[];
}

function residualOf(load: Float64Array, renewable: Float64Array | undefined): Float64Array {
  if (!renewable) return load;
  const residual = new Float64Array(load.length);
  for (let t = 0; t < load.length; t++) residual[t] = load[t] - renewable[t];
  return residual;
}

/** The trace's forecast columns, with real values in place of those it lacks. */
function givenView(trace: CheckedTrace, real: View): View | undefined {
  const { loadForecastKw, renewableForecastKw, heatForecastKw, priceForecastPerKwh } = trace;
  if (!(loadForecastKw ?? renewableForecastKw ?? heatForecastKw ?? priceForecastPerKwh)) return undefined;
  return {
    residual: residualOf(loadForecastKw ?? trace.loadKw, renewableForecastKw ?? trace.renewableKw),
    heat: heatForecastKw ?? real.heat,
    price: priceForecastPerKwh ?? real.price,
  };
}

/** `clock` places the outages. */
export function buildProblem(
  plant: Plant,
  trace: CheckedTrace,
  fleet: Fleet,
  forecast: Forecast,
  clock: Clock = trace,
): Problem {
  const slots = trace.loadKw.length;
  const constant = (value = 0): Float64Array => new Float64Array(slots).fill(value);
  const real = {
    residual: residualOf(trace.loadKw, trace.renewableKw),
    heat: trace.heatKw ?? constant(),
    price: trace.pricePerKwh,
  };
  const problem = {
    slots,
    slotHours: trace.slotHours,
    units: fleet.members.map(({ unit }) => unit),
    real,
    seen: (forecast === "given" && givenView(trace, real)) || real,
    heatPrice: trace.heatPricePerKwh ?? constant(plant.heatPricePerKwh),
  };
  return withLimits(problem, plant, trace, fleet, clock);
}

function priceNotices(plant: Plant, highest: number): string[] {
  const limit = plant.gridPriceMaxPerKwh;
  if (limit === undefined) {
    return [`The plant has no gridPriceMaxPerKwh, so the trace's highest price, ${tidy(highest)}, stands in for it.`];
  }
  if (highest <= limit) return [];
  return [
    `Prices reach ${tidy(highest)}, above the plant's gridPriceMaxPerKwh of ${limit}. Costs use the real prices.`,
  ];
}

export function buildSite(plant: Plant, trace: CheckedTrace, forecast: Forecast): Site {
  const highest = peakOf(trace.pricePerKwh);
  const first = { heat: trace.heatPricePerKwh?.[0], fuel: trace.fuelPricePerKwh?.[0] };
  const fleet = buildFleet(plant, trace.slotHours, planningPrices(plant, plant.gridPriceMaxPerKwh ?? highest, first));
  const size = fleet.members.length * trace.loadKw.length;
  checkLimit("trace", size, LIMITS.unitSlots, "slots times units", "Use a shorter period or fewer units.");
  const problem = buildProblem(plant, trace, fleet, forecast);
  if (isReal(problem)) checkExportPrice(problem, trace);
  const notices = [...(trace.notices ?? []), ...priceNotices(plant, highest), ...limitNotices(plant, trace, problem)];
  const perfect = problem.seen === problem.real;
  if (forecast === "given" && perfect) notices.push("The trace has no forecast columns, so the forecast is perfect.");
  return { plant, trace, fleet, problem, forecast: perfect ? "perfect" : "given", notices };
}
