// A general plant as the host lays it out. src/model/records/problem.ts describes the fields.
import { Doubles } from "../memory";

export const ANY_OUTPUT: f64 = -1;
const FOR_EVER = 1 << 30;

@unmanaged
export class UnitLimits {
  fuelUse: f64;
  minOutput: f64;
  ramp: f64;
  jump: f64;
  initialOutput: f64;
  minUp: i32;
  minDown: i32;
  warning: i32;
  initialOn: i32;
  initialHold: i32;
  outages: Doubles;
  outageEnds: i32;

  /** How many slots the unit has from `t` until its next outage: 0 during one. */
  slotsToOutage(t: i32): i32 {
    let low = 0;
    let high = this.outageEnds;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.outages.at(middle) <= t) low = middle + 1;
      else high = middle;
    }
    return low === this.outageEnds ? FOR_EVER : low & 1 ? 0 : (this.outages.at(low) as i32) - t;
  }
}

@unmanaged
export class PlantLimits {
  exportLimit: f64;
  units: usize;
  fuelPrice: Doubles;
  exportPrice: Doubles;

  @inline unit(n: i32): UnitLimits {
    return changetype<UnitLimits>(this.units + (n as usize) * offsetof<UnitLimits>());
  }
}
