// The layout of the classes in assembly/: their f64 fields, then their 32-bit ones (integers and pointers), in order.

export interface Layout<Field extends string> {
  doubles: readonly Field[];
  words: readonly Field[];
  bytes: number;
}

function layout<const Field extends string>(doubles: Field[], words: Field[]): Layout<Field> {
  return { doubles, words, bytes: 8 * doubles.length + 4 * words.length };
}

export const UNIT = layout(
  ["capacity", "startupCost", "runningCost", "energyCost", "heatRecovery", "below", "heatBelow", "perHeat"],
  [],
);
export const RULE = layout(["threshold", "allowance"], ["adviser", "guarded", "window"]);
export const VIEW = layout([], ["residual", "heat", "price"]);
export const PROBLEM = layout(
  ["slotHours"],
  ["slots", "unitCount", "units", "measured", "seen", "heatPrice", "strategyCount", "rules", "limits", "history"],
);
export const HISTORY = layout([], ["past", "stepsPerDay", "dropped", "known", "offsets"]);
export const UNIT_LIMITS = layout(
  ["fuelUse", "minOutput", "ramp", "jump", "initialOutput"],
  ["minUp", "minDown", "warning", "initialOn", "initialHold", "outages", "outageEnds"],
);
export const PLANT_LIMITS = layout(["exportLimit"], ["units", "fuelPrice", "exportPrice"]);
export const OUTCOME = layout([], ["generated", "recovered", "units"]);
export const UNIT_OUTCOME = layout(
  ["outputKwSlots", "costKwSlots"],
  ["starts", "runSlots", "forcedStops", "states", "output"],
);
export const NOISE = layout(
  ["persistence", "renewableSpread", "heatSpread", "renewableCapacity", "lowest", "highest"],
  ["seed", "draws", "reshape", "load", "renewable"],
);
export const RUNS = layout(["starts", "forcedStops"], ["saved"]);
export const BOUND = layout(
  ["startupCost", "runningCost", "costShare", "bestSaving", "window", "ratio", "delta1", "delta2"],
  [],
);
export const CLIMB = layout(["slack", "ratio"], ["loads", "length", "seed", "steps"]);
