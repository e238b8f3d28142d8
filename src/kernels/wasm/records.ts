// The layout of the classes in assembly/: their f64 fields, then their 32-bit ones (integers and pointers), in order.

export interface Shape<Field extends string> {
  doubles: readonly Field[];
  words: readonly Field[];
  bytes: number;
}

function shape<const Field extends string>(doubles: Field[], words: Field[]): Shape<Field> {
  return { doubles, words, bytes: 8 * doubles.length + 4 * words.length };
}

export const UNIT = shape(
  ["capacity", "startupCost", "runningCost", "energyCost", "heatRecovery", "below", "heatBelow", "perHeat"],
  [],
);
export const RULE = shape(["threshold", "allowance"], ["adviser", "guarded", "window"]);
export const VIEW = shape([], ["residual", "heat", "price", "load"]);
export const PROBLEM = shape(
  ["slotHours"],
  ["slots", "unitCount", "units", "measured", "seen", "heatPrice", "strategyCount", "rules", "limits", "history"],
);
export const HISTORY = shape([], ["past", "stepsPerDay", "dropped", "known", "offsets"]);
export const OUTAGES = shape([], ["count", "ends"]);
export const UNIT_LIMITS = shape(
  ["fuelUse", "noLoadFuel", "noLoadHeat", "minOutput", "ramp", "jump", "initialOutput"],
  ["minUp", "minDown", "warning", "initialOn", "initialHold", "outages"],
);
export const STORE = shape(
  [
    "capacity",
    "chargeKw",
    "dischargeKw",
    "chargeEfficiency",
    "dischargeEfficiency",
    "kept",
    "wearCost",
    "initialLevel",
  ],
  [],
);
export const CHARGE = shape(["price", "peakSoFar"], ["months"]);
export const PLANT_LIMITS = shape(
  ["exportLimit", "importLimit", "unservedCost"],
  [
    "sheds",
    "curtails",
    "dumpsHeat",
    "heatPriceVaries",
    "units",
    "stores",
    "charges",
    "chargeCount",
    "fuelPrice",
    "exportPrice",
    "gridOutages",
    "charged",
    "months",
  ],
);
export const MOVES = shape([], ["first", "targets", "costs"]);
export const KIND = shape(
  ["edgeOutput"],
  [
    "members",
    "count",
    "up",
    "down",
    "hasEdges",
    "states",
    "stride",
    "trip",
    "running",
    "stopping",
    "moves",
    "movesWithin",
  ],
);
export const BLOCK = shape([], ["kinds", "kindCount", "states", "sets", "setOf", "running", "atEdge", "levels"]);
export const LAYOUT = shape([], ["blocks", "blockCount", "sketch"]);
export const FORESEEN = shape(["saved"], ["running", "levels", "caps"]);
export const OUTCOME = shape([], ["generated", "recovered", "units"]);
export const UNIT_OUTCOME = shape(
  ["outputKwSlots", "costKwSlots", "noLoadCost"],
  ["starts", "runSlots", "forcedStops", "states", "output"],
);
export const NOISE = shape(
  ["persistence", "renewableSpread", "heatSpread", "renewableCapacity", "lowest", "highest"],
  ["seed", "draws", "reshape", "load", "renewable"],
);
export const RUNS = shape(["starts", "forcedStops"], ["saved"]);
export const BOUND = shape(
  ["startupCost", "runningCost", "costShare", "bestSaving", "window", "ratio", "delta1", "delta2"],
  [],
);
export const CLIMB = shape(["slack", "ratio"], ["loads", "length", "seed", "steps"]);
