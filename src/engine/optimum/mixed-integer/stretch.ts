import type { GeneralProblem } from "../../../../assembly/records/problem.js";
import type { Scale } from "./terms.js";

/** The slots that a model covers. One that begins after slot 0 knows nothing of the time before, unless it is given. */
export interface Stretch {
  problem: GeneralProblem;
  from: number;
  to: number;
  scale: Scale;
  /** Each unit's unavoidable forced stop, or -1. */
  trips: readonly number[];
  /** The schedule around a stretch that is to be improved. */
  given?: {
    /** A unit's state and output, in the slots where they are to stay. */
    unit(n: number, t: number): { on: number; output: number } | undefined;
    /** After slot `t`. */
    level(s: number, t: number): number;
    gridKw: Float64Array;
  };
}

const nearestPowerOfTwo = (value: number): number => (value > 0 ? 2 ** Math.round(Math.log2(value)) : 1);

/** Brings the site's power to about a thousand, and a slot's cost to about a hundred. */
export function scaleOf({ units, measured, heatPrice, slots, slotHours }: GeneralProblem): Scale {
  let [power, cost] = [0, 0];
  for (let t = 0; t < slots; t++) {
    power = Math.max(power, Math.abs(measured.residual[t]));
    cost += Math.abs(measured.price[t] * measured.residual[t]) + heatPrice[t] * measured.heat[t];
  }
  const fullCost = units.reduce(
    (sum, { capacity, energyCost, runningCost }) => sum + capacity * Math.abs(energyCost) * slotHours + runningCost,
    0,
  );
  power ||= Math.max(0, ...units.map(({ capacity }) => capacity));
  return {
    kw: nearestPowerOfTwo(power / 1000),
    money: nearestPowerOfTwo(((cost * slotHours) / slots || fullCost) / 100),
  };
}
