// A problem as the kernels that exist only in Wasm take it. On the paper's plants it has no limits.

import { GeneralProblem, Unit } from "./records/problem.js";
import type { Strategy } from "./records/rule.js";

/** A unit with the band of demand that it serves. */
export class Layer extends Unit {
  below!: f64;
  heatBelow!: f64;
  perHeat!: f64;
}

export class Job extends GeneralProblem {
  unitCount!: i32;
  strategies!: Strategy[];

  longestWindow(): i32 {
    let window = 0;
    for (let s = 0; s < this.strategies.length; s++)
      for (let n = 0; n < this.unitCount; n++) window = max(window, this.strategies[s][n].window);
    return min(window, this.slots);
  }

  @inline unit(n: i32): Layer {
    return changetype<Layer>(this.units[n]);
  }
}
