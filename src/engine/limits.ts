// Where a site departs from the paper's model, and its limits in slots.
import { type Clock, formatTime, slotAt, slotClock } from "../model/clock.js";
import { InputError } from "../model/errors.js";
import { LIMITS } from "../model/limits.js";
import type { Generator, Plant } from "../model/plant.js";
import {
  ANY_OUTPUT,
  areAlike,
  FOR_EVER,
  isReal,
  type Problem,
  type RealProblem,
  type UnitLimits,
} from "../model/problem.js";
import type { CheckedTrace } from "../model/trace.js";
import type { Fleet, Member } from "./fleet.js";

/** More than any plant can make, and still finite. */
const NO_LIMIT = 1000 * LIMITS.powerKw;

const wholeSlots = (slots: number): number => Math.min(FOR_EVER, Math.max(0, Math.ceil(slots - 1e-9)));

/** Every slot that an outage touches is out. */
function outagesOf({ generator, place }: Member, clock: Clock): number[] {
  const slotOf = (limit: string | number): number => {
    const slot = typeof limit === "number" ? limit : slotAt(clock, limit);
    if (slot !== undefined) return slot;
    throw new InputError(
      `${place}.outages`,
      "they are given as times, but the slots have no dates. Give slot numbers, or dates with --year (--start for control).",
    );
  };
  const spans = (generator.outages ?? []).map(({ from, to }) => [
    wholeSlots(Math.floor(slotOf(from) + 1e-9)),
    wholeSlots(slotOf(to)),
  ]);
  const ends: number[] = [];
  for (const [from, to] of spans.filter(([from, to]) => to > from).sort((a, b) => a[0] - b[0])) {
    if (from <= ends[ends.length - 1]) ends[ends.length - 1] = Math.max(to, ends[ends.length - 1]);
    else ends.push(from, to);
  }
  return ends;
}

function engineLimits(generator: Generator, slotHours: number): Omit<UnitLimits, "fuelUse" | "outages"> {
  const { capacityKw, minOutputKw = 0, minUpHours = 0, minDownHours = 0, rampKwPerHour = Infinity } = generator;
  const { on = false, hours = Infinity, outputKw = ANY_OUTPUT } = generator.initial ?? {};
  const ramp = Math.min(capacityKw, rampKwPerHour * slotHours);
  const jump = Math.max(ramp, minOutputKw);
  const minUp = Math.max(1, wholeSlots(minUpHours / slotHours));
  return {
    minOutput: minOutputKw,
    ramp,
    jump,
    minUp,
    warning: Math.min(254, Math.max(minUp - 1, jump < capacityKw ? wholeSlots((capacityKw - jump) / ramp) : 0)),
    minDown: Math.max(1, wholeSlots(minDownHours / slotHours)),
    initialOn: on,
    initialHold: wholeSlots(((on ? minUpHours : minDownHours) - hours) / slotHours),
    initialOutput: on ? outputKw : 0,
  };
}

const EXPORTS = "electricity can be exported";

/** Why the paper's layers do not describe this plant. Empty where they do. */
export function departures(plant: Plant, { members }: Fleet, slotHours: number): string[] {
  const limited = members.some(({ generator, unit }) => {
    const { minOutput, ramp, minUp, minDown, initialHold } = engineLimits(generator, slotHours);
    return (
      minOutput > 0 || ramp < unit.capacity || minUp > 1 || minDown > 1 || initialHold > 0 || generator.outages?.length
    );
  });
  return [
    ...(areAlike(members.map(({ unit }) => unit)) ? [] : ["the units differ in more than capacity"]),
    ...(limited ? ["units have engine limits or outages"] : []),
    ...(members.some(({ generator }) => generator.initial?.on) ? ["a unit starts on"] : []),
    ...(plant.exportPricePerKwh === undefined ? [] : [EXPORTS]),
  ];
}

/** Likewise for what a trace adds. */
export function traceDepartures(trace: CheckedTrace, { members }: Fleet): string[] {
  const fuelVaries = trace.fuelPricePerKwh && members.some(({ generator }) => generator.fuelKwhPerKwh);
  return [...(fuelVaries ? ["the fuel price varies"] : []), ...(trace.exportPricePerKwh ? [EXPORTS] : [])];
}

export function checkExportPrice({ limits: { exportPrice } }: RealProblem, trace: CheckedTrace): void {
  const slot = exportPrice.findIndex((value, t) => value > trace.pricePerKwh[t]);
  if (slot < 0) return;
  const time = slotClock(trace)?.(slot);
  throw new InputError(
    trace.exportPricePerKwh ? `trace.exportPricePerKwh[${slot}]` : "plant.exportPricePerKwh",
    `${exportPrice[slot]} is above the grid price of ${trace.pricePerKwh[slot]} ${time ? `at ${formatTime(time)}` : `in slot ${slot}`}, so buying to sell would pay. Lower it, or give a series with --export-price that stays at or below the grid price.`,
  );
}

/** The problem as it is if the paper's layers describe it, and otherwise with its limits. */
export function withLimits(
  problem: Problem,
  plant: Plant,
  trace: CheckedTrace,
  fleet: Fleet,
  clock: Clock,
): Problem | RealProblem {
  if (departures(plant, fleet, trace.slotHours).length + traceDepartures(trace, fleet).length === 0) return problem;
  return withAllLimits(problem, plant, trace, fleet, clock);
}

export function withAllLimits(
  problem: Problem,
  plant: Plant,
  trace: CheckedTrace,
  fleet: Fleet,
  clock: Clock,
): RealProblem {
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
  const inside = isReal(problem) && problem.limits.units.some(({ outages }) => outages[0] < problem.slots);
  if (plant.generators.some(({ outages }) => outages?.length) && !inside)
    notices.push("No outage falls within the trace.");
  return notices;
}
