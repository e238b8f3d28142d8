// Errors are bounded, and δ rises with demand and price. So the lowest and highest forecast δ show, once for all runs, the slots
// in which no error can switch a unit.

import type { Rule } from "../../../../assembly/records/rule.js";
import type { Holds } from "../decide.js";
import type { Track } from "../savings.js";
import { CEILING, firstBoundary, FLOOR, guard } from "../scan.js";

export function findHolds(
  { slots, floor, savings, reach }: Track,
  { window, guarded }: Rule,
  low: Float64Array,
  high: Float64Array,
): Holds {
  // How many slots can be skipped from each. A byte keeps memory small, and a longer stretch takes several skips.
  const [off, on] = [new Uint8ClampedArray(slots + 1), new Uint8ClampedArray(slots + 1)];
  for (let t = slots - 1; t >= 0; t--) {
    const last = Math.min(t + window, slots - 1);
    const seesEnd = last === slots - 1;
    const mayStart =
      firstBoundary(reach[t], floor, high, t + 1, last) === CEILING ||
      (guarded && guard(false, savings[t], floor, high, t, last, seesEnd) === CEILING);
    const mayStop =
      firstBoundary(reach[t], floor, low, t + 1, last) === FLOOR ||
      (guarded && guard(true, savings[t], floor, low, t, last, seesEnd) === FLOOR);
    off[t] = mayStart ? 0 : off[t + 1] + 1;
    on[t] = mayStop ? 0 : on[t + 1] + 1;
  }
  return (isOn, t) => t + (isOn ? on : off)[t];
}
