import { MOST } from "../../model/checks/sizes.js";
import { tidy } from "../../model/helpers/words.js";
import { InputError } from "../../model/public/errors.js";
import type { Plant } from "../../model/public/plant.js";
import type { CheckedTrace } from "../../model/public/trace.js";
import { isGeneral, type Problem, type GeneralProblem } from "../../model/records/problem.js";
// Adds a general plant's limits and prices to a problem.
import { type Clock, formatTime, slotClock } from "../../model/time/clock.js";
import { departures, traceDepartures } from "./departures.js";
import type { Fleet } from "./fleet.js";
import { engineLimits, outagesOf } from "./unit-limits.js";

/** More than any plant can make, and still finite. */
const NO_LIMIT = 1000 * MOST.powerKw;

export function checkExportPrice({ limits: { exportPrice } }: GeneralProblem, trace: CheckedTrace): void {
  const slot = exportPrice.findIndex((value, t) => value > trace.pricePerKwh[t]);
  if (slot < 0) return;
  const time = slotClock(trace)?.(slot);
  throw new InputError(
    trace.exportPricePerKwh ? `trace.exportPricePerKwh[${slot}]` : "plant.exportPricePerKwh",
    `${tidy(exportPrice[slot])} is above the grid price of ${tidy(trace.pricePerKwh[slot])} ${time ? `at ${formatTime(time)}` : `in slot ${slot}`}, so buying to sell would pay. Lower it, or give a series with --export-price that stays at or below the grid price.`,
  );
}

/** The problem as it is if the paper's layers describe it, and otherwise with its limits. */
export function generalIfNeeded(
  problem: Problem,
  plant: Plant,
  trace: CheckedTrace,
  fleet: Fleet,
  clock: Clock,
): Problem | GeneralProblem {
  if (departures(plant, fleet, trace.slotHours).length + traceDepartures(trace, fleet).length === 0) return problem;
  return asGeneral(problem, plant, trace, fleet, clock);
}

export function asGeneral(
  problem: Problem,
  plant: Plant,
  trace: CheckedTrace,
  fleet: Fleet,
  clock: Clock,
): GeneralProblem {
  const constant = (value: number): Float64Array => new Float64Array(problem.slots).fill(value);
  const exportPrice =
    trace.exportPricePerKwh ?? (plant.exportPricePerKwh === undefined ? undefined : constant(plant.exportPricePerKwh));

  const { fuelPricePerKwh } = trace;
  return {
    ...problem,
    units: fleet.members.map(({ unit, generator }) =>
      fuelPricePerKwh ? { ...unit, energyCost: generator.energyCostPerKwh } : unit,
    ),
    limits: {
      units: fleet.members.map((member) => ({
        ...engineLimits(member.generator, trace.slotHours),
        fuelUse: (fuelPricePerKwh && member.generator.fuelKwhPerKwh) ?? 0,
        outages: outagesOf(member, clock),
      })),
      fuelPrice: fuelPricePerKwh ?? constant(0),
      exportPrice: exportPrice ?? trace.pricePerKwh,
      exportLimit: exportPrice ? (plant.exportLimitKw ?? NO_LIMIT) : 0,
    },
  };
}

/** What was given and has no effect. */
export function limitNotices(plant: Plant, trace: CheckedTrace, problem: Problem): string[] {
  const notices: string[] = [];
  if (plant.exportLimitKw && !(plant.exportPricePerKwh !== undefined || trace.exportPricePerKwh)) {
    notices.push("The plant has an exportLimitKw but no export price, so nothing is exported.");
  }
  if (
    (plant.fuelPricePerKwh !== undefined || trace.fuelPricePerKwh) &&
    !plant.generators.some(({ fuelKwhPerKwh }) => fuelKwhPerKwh)
  ) {
    notices.push("No generator has a fuelKwhPerKwh, so the fuel price has no effect.");
  }
  const inside = isGeneral(problem) && problem.limits.units.some(({ outages }) => outages[0] < problem.slots);
  if (plant.generators.some(({ outages, count }) => count !== 0 && outages?.length) && !inside)
    notices.push("No outage falls within the trace.");
  return notices;
}
