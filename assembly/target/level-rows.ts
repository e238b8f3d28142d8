// The backward step of a store whose levels lie side by side.

import type { Curve } from "../planner/curve.js";
import { stepLevels } from "../planner/levels.js";
import { type Doubles, doubles } from "./arrays.js";

export class LevelRows {
  private readonly top: i32;
  private next: Doubles = doubles(0);

  constructor(_size: i32, levels: i32) {
    this.top = levels - 1;
  }

  take(next: Doubles, _size: i32): void {
    this.next = next;
  }

  /** Fills the row at `at`, from the values that were taken. */
  step(curve: Curve, kept: f64, values: Doubles, at: i32): void {
    stepLevels(curve, this.top, 1, kept, this.next, values, at);
  }
}
