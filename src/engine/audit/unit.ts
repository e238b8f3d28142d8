// Checks one unit against its limits, straight from the plant file's numbers.

import { InputError } from "../../model/public/errors.js";
import type { Generator, Outage, PlantUnit } from "../../model/public/plant.js";
import type { ScheduleSeries } from "../../model/public/results.js";
import type { CheckedTrace } from "../../model/public/trace.js";
import { slotAt } from "../../model/time/clock.js";
import { amount, exceeds, type Findings } from "./findings.js";

type UnitSeries = ScheduleSeries["units"][number];

export function wasOn({ initial }: Generator, { on }: UnitSeries, t: number): boolean {
  return t === 0 ? (initial?.on ?? false) : on[t - 1] === 1;
}

/** Undefined before the first slot, unless the plant gives it. */
function outputBefore({ initial }: Generator, { outputKw }: UnitSeries, t: number): number | undefined {
  return t === 0 ? initial?.outputKw : outputKw[t - 1];
}

/** The least that a unit which was on could make if it stayed on. */
export function leastOutput(generator: Generator, series: UnitSeries, t: number, hours: number): number {
  const { minOutputKw = 0, rampKwPerHour = Infinity } = generator;
  return Math.max(minOutputKw, (outputBefore(generator, series, t) ?? 0) - rampKwPerHour * hours);
}

export function outageSlots(outages: readonly Outage[] | undefined, place: string, trace: CheckedTrace): Uint8Array {
  const out = new Uint8Array(trace.loadKw.length);
  for (const { from, to } of outages ?? []) {
    const [first, last] = [from, to].map((limit) => (typeof limit === "number" ? limit : slotAt(trace, limit)));
    if (first === undefined || last === undefined)
      throw new InputError(place, "they are given as times, but the trace has no dates. Give slot numbers.");
    out.fill(1, Math.max(0, Math.floor(first + 1e-9)), Math.max(0, Math.ceil(last - 1e-9)));
  }
  return out;
}

/** `hadNoRoom` says whether the unit could not have stayed on in a slot. Returns how many forced stops were fair. */
export function auditUnit(
  findings: Findings,
  unit: PlantUnit,
  series: UnitSeries,
  trace: CheckedTrace,
  hadNoRoom: (t: number) => boolean,
): number {
  const { on, outputKw, forcedStop } = series;
  const {
    capacityKw,
    minOutputKw = 0,
    minUpHours = 0,
    minDownHours = 0,
    rampKwPerHour = Infinity,
    initial,
  } = unit.generator;
  const ramp = rampKwPerHour * trace.slotHours;
  const jump = Math.max(ramp, minOutputKw);
  const out = outageSlots(unit.generator.outages, `${unit.place}.outages`, trace);
  let [since, forcedStops] = [-(initial?.hours ?? Infinity), 0];
  for (let t = 0; t < on.length; t++) {
    const fault = (rule: string, message: string): void => findings.add(t, rule, message, unit.name);
    const [output, before, ran] = [
      outputKw[t],
      outputBefore(unit.generator, series, t),
      wasOn(unit.generator, series, t),
    ];
    if (on[t] !== 0 && on[t] !== 1) fault("state", "its state is neither 0 nor 1");
    if (!on[t] && exceeds(Math.abs(output), 0)) fault("state", `it makes ${amount(output)} kW while off`);
    if (exceeds(output, capacityKw)) fault("capacity", `it makes ${amount(output)} kW, above its ${capacityKw} kW`);
    if (on[t] && exceeds(minOutputKw, output))
      fault("min-output", `it makes ${amount(output)} kW, below ${minOutputKw} kW`);
    if (on[t] && out[t]) fault("outage", "it runs during an outage");
    const excused = Boolean(forcedStop?.[t]) && ran && !on[t] && (out[t] === 1 || hadNoRoom(t));
    if (excused) forcedStops++;
    else if (forcedStop?.[t]) fault("forced-stop", "it is marked as a forced stop, but none was needed");
    const change = ran && before === undefined ? 0 : Math.abs(output - (ran ? (before ?? 0) : 0));
    const allowed = ran && on[t] ? ramp : jump;
    if (!excused && exceeds(change, allowed, capacityKw))
      fault("ramp", `its output changes by ${amount(change)} kW, more than ${amount(allowed)} kW`);
    if (ran === (on[t] === 1)) continue;
    const [lasted, needed] = [t * trace.slotHours - since, ran ? minUpHours : minDownHours];
    if (!excused && lasted < needed - 1e-6)
      fault(
        ran ? "min-up" : "min-down",
        `it ${ran ? "stops" : "starts"} after ${amount(lasted)} h, less than ${needed} h`,
      );
    since = t * trace.slotHours;
  }
  return forcedStops;
}
