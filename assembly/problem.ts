import { PlantLimits } from "./general/limits";
// The job as the host lays it out. src/kernels/wasm/records.ts lists the same fields in the same order.
import { Doubles } from "./memory";

@unmanaged
export class Unit {
  capacity: f64;
  startupCost: f64;
  runningCost: f64;
  energyCost: f64;
  heatRecovery: f64;
  // The unit's layer.
  below: f64;
  heatBelow: f64;
  perHeat: f64;
}

export const NEVER = 0;
export const OFFLINE = 1;
export const FIRST_BOUNDARY = 2;

@unmanaged
export class Rule {
  threshold: f64;
  allowance: f64;
  adviser: i32;
  guarded: i32;
  window: i32;
}

@unmanaged
export class View {
  residual: Doubles;
  heat: Doubles;
  price: Doubles;
  /** Only for a general plant. */
  load: Doubles;
}

@unmanaged
export class History {
  past: Problem;
  stepsPerDay: i32;
  dropped: i32;
  known: Doubles;
  offsets: Doubles;
}

@unmanaged
export class Problem {
  slotHours: f64;
  slots: i32;
  unitCount: i32;
  units: usize;
  measured: View;
  seen: View;
  heatPrice: Doubles;
  strategyCount: i32;
  /** A rule for each unit, for each strategy in turn. */
  rules: usize;
  /** Only for a general plant. */
  limits: PlantLimits;
  /** Only where a strategy learns. */
  history: History;

  longestWindow(): i32 {
    let window = 0;
    for (let m = 0; m < this.strategyCount * this.unitCount; m++) window = max(window, this.rule(0, m).window);
    return min(window, this.slots);
  }

  @inline unit(n: i32): Unit {
    return changetype<Unit>(this.units + (n as usize) * offsetof<Unit>());
  }

  @inline rule(strategy: i32, n: i32): Rule {
    return changetype<Rule>(this.rules + ((strategy * this.unitCount + n) as usize) * offsetof<Rule>());
  }
}
