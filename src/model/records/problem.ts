// A plant and a trace, checked and reduced to the numbers that the kernels read.
import type { Layout } from "./layout.js";

/** A unit, with its costs per slot. */
export interface Unit {
  capacity: number;
  startupCost: number;
  runningCost: number;
  energyCost: number;
  heatRecovery: number;
}

/** Whether the units differ in nothing but capacity. */
export function areAlike(units: readonly Unit[]): boolean {
  const [first] = units;
  return units.every(
    (unit) =>
      unit.startupCost === first.startupCost &&
      unit.runningCost === first.runningCost &&
      unit.energyCost === first.energyCost &&
      unit.heatRecovery === first.heatRecovery,
  );
}

/** The series that a forecast can get wrong. */
export interface View {
  /** Load less renewables; negative where renewables are in surplus. */
  residual: Float64Array;
  heat: Float64Array;
  price: Float64Array;
  load: Float64Array;
}

export interface Problem {
  slots: number;
  slotHours: number;
  /** In merit order: the first serves the lowest layer of demand. */
  units: Unit[];
  measured: View;
  /** What the policies see of later slots. The same object as `measured` for a perfect forecast. */
  seen: View;
  heatPrice: Float64Array;
  /** Only where a strategy learns. */
  history?: History;
}

/** The measured past, in steps of about an hour on the local clock. A slot may read only the steps that it knows. */
export interface History<Past extends Problem = Problem> {
  /** The same site, with a step for a slot and the step's means for readings. */
  past: Past;
  stepsPerDay: number;
  /** How many older steps have been forgotten. */
  dropped: number;
  /** For each slot, how many steps are complete once it is measured. */
  known: Float64Array;
  /** For each slot, when it starts, in steps after the end of those. */
  offsets: Float64Array;
}

/** How many earlier days `adaptive` compares today with. */
export const DAYS_COMPARED = 28;

/** What a general unit adds to the paper's, in slots. */
export interface UnitLimits {
  /** kWh of fuel for a kWh made. 0 where the fuel's price is constant, and so part of the unit's `energyCost`. */
  fuelUse: number;
  /** In kW. The cost of this fuel is no part of the unit's `runningCost`. */
  noLoadFuel: number;
  noLoadHeat: number;
  minOutput: number;
  /** The most that output may change in a slot, and the most that a start may reach or a stop may leave. */
  ramp: number;
  jump: number;
  /** At least 1. */
  minUp: number;
  minDown: number;
  /** How many slots ahead it helps to know of a stop: to ramp down, or not to start. At most 254. */
  warning: number;
  initialOn: boolean;
  /** How many more slots the initial state must last. */
  initialHold: number;
  /** ANY_OUTPUT where it was not given. */
  initialOutput: number;
  /** Where outages begin and end, in turn and in order. */
  outages: number[];
}

export const ANY_OUTPUT = -1;

/** Places in `PlantLimits.stores`. */
export const BATTERY = 0;
export const HEAT_STORE = 1;

/** A store that is not there has no capacity and no power. */
export interface StoreLimits {
  capacity: number;
  /** Never more than would fill or empty it in a slot. */
  chargeKw: number;
  dischargeKw: number;
  chargeEfficiency: number;
  dischargeEfficiency: number;
  /** The share of its level that outlasts a slot. */
  kept: number;
  wearCost: number;
  initialLevel: number;
}

export interface Charge {
  price: number;
  peakSoFar: number;
  /** In a billing period: 1 or 12. */
  months: number;
}

export interface PlantLimits {
  units: UnitLimits[];
  stores: StoreLimits[];
  fuelPrice: Float64Array;
  /** Without export it equals the grid price, and the limit is 0. */
  exportPrice: Float64Array;
  exportLimit: number;
  importLimit: number;
  gridOutages: number[];
  /** Whether load may go unserved. */
  sheds: boolean;
  unservedCost: number;
  curtails: boolean;
  dumpsHeat: boolean;
  heatPriceVaries: boolean;
  charges: Charge[];
  /** For each slot, a bit for each charge that applies, and its month, counted from a January. Empty without charges. */
  charged: Int32Array;
  months: Int32Array;
}

/** A problem that the paper's layers do not describe. */
export interface GeneralProblem extends Problem {
  limits: PlantLimits;
  /** These two only where a strategy plans. */
  history?: History<GeneralProblem>;
  layout?: Layout;
}

export function hasStores({ stores }: PlantLimits): boolean {
  return stores.some(({ capacity }) => capacity > 0);
}

/** Whether slot `t` begins a new billing period of the charge. */
export function opensPeriod({ charges, months }: PlantLimits, c: number, t: number): boolean {
  return t > 0 && Math.floor(months[t] / charges[c].months) !== Math.floor(months[t - 1] / charges[c].months);
}

export function isGeneral(problem: Problem): problem is GeneralProblem {
  return "limits" in problem;
}

/** What a kWh from unit `n` costs in slot `t`, fuel included. */
export function costPerKwh({ units, limits }: GeneralProblem, n: number, t: number): number {
  return units[n].energyCost + limits.units[n].fuelUse * limits.fuelPrice[t];
}

/** What a slot on costs unit `n` whatever its output, no-load fuel included. */
export function runningCostIn({ units, limits, slotHours }: GeneralProblem, n: number, t: number): number {
  return units[n].runningCost + limits.units[n].noLoadFuel * limits.fuelPrice[t] * slotHours;
}

/** More slots than any trace has. */
export const FOR_EVER = 1 << 30;

/** How many slots there are from `t` until the next outage: 0 during one. */
export function slotsToOutage(outages: readonly number[], t: number): number {
  let [low, high] = [0, outages.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (outages[middle] <= t) low = middle + 1;
    else high = middle;
  }
  return low === outages.length ? FOR_EVER : low % 2 === 1 ? 0 : outages[low] - t;
}
