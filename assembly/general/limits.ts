// A general plant as the host lays it out. src/model/records/problem.ts describes the fields.
import { Doubles, Ints } from "../memory";

export const ANY_OUTPUT: f64 = -1;
export const FOR_EVER = 1 << 30;
export const BATTERY = 0;
export const HEAT_STORE = 1;

/** Where outages begin and end, in turn and in order. */
@unmanaged
export class Outages {
  count: i32;
  ends: Ints;
}

/** How many slots there are from `t` until the next outage: 0 during one. */
export function slotsToOutage(outages: Outages, t: i32): i32 {
  let low = 0;
  let high = outages.count;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (outages.ends[middle] <= t) low = middle + 1;
    else high = middle;
  }
  return low === outages.count ? FOR_EVER : low & 1 ? 0 : outages.ends[low] - t;
}

export function isOut(outages: Outages, t: i32): bool {
  return outages.count > 0 && slotsToOutage(outages, t) === 0;
}

@unmanaged
export class UnitLimits {
  fuelUse: f64;
  noLoadFuel: f64;
  noLoadHeat: f64;
  minOutput: f64;
  ramp: f64;
  jump: f64;
  initialOutput: f64;
  minUp: i32;
  minDown: i32;
  warning: i32;
  initialOn: i32;
  initialHold: i32;
  outages: Outages;
}

@unmanaged
export class StoreLimits {
  capacity: f64;
  chargeKw: f64;
  dischargeKw: f64;
  chargeEfficiency: f64;
  dischargeEfficiency: f64;
  kept: f64;
  wearCost: f64;
  initialLevel: f64;
}

@unmanaged
export class Charge {
  price: f64;
  peakSoFar: f64;
  months: i32;
}

@unmanaged
export class PlantLimits {
  exportLimit: f64;
  importLimit: f64;
  unservedCost: f64;
  sheds: i32;
  curtails: i32;
  dumpsHeat: i32;
  heatPriceVaries: i32;
  units: usize;
  stores: usize;
  charges: usize;
  chargeCount: i32;
  fuelPrice: Doubles;
  exportPrice: Doubles;
  gridOutages: Outages;
  charged: Ints;
  months: Ints;

  @inline unit(n: i32): UnitLimits {
    return changetype<UnitLimits>(this.units + (n as usize) * offsetof<UnitLimits>());
  }

  @inline store(s: i32): StoreLimits {
    return changetype<StoreLimits>(this.stores + (s as usize) * offsetof<StoreLimits>());
  }

  @inline charge(c: i32): Charge {
    return changetype<Charge>(this.charges + (c as usize) * offsetof<Charge>());
  }
}

/** Whether slot `t` begins a new billing period of the charge. */
export function opensPeriod(limits: PlantLimits, c: i32, t: i32): bool {
  const months = limits.charge(c).months;
  return t > 0 && limits.months[t] / months !== limits.months[t - 1] / months;
}
