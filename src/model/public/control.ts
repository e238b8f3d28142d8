import type { LookAhead } from "./options.js";
// The live controller's input and output. `gridchase control` reads and writes the same objects as JSON lines.
import type { Plant } from "./plant.js";
import type { Trace } from "./trace.js";
import type { PolicyName } from "./vocabulary.js";

/** One slot, as measured or as forecast. Power is the mean over the slot. */
export interface Readings {
  loadKw: number;
  /** Default 0. */
  heatKw?: number;
  /** Default 0. */
  renewableKw?: number;
  pricePerKwh: number;
  /** These three overrule the plant's constants. A forecast that leaves one out keeps that of the slot before. */
  heatPricePerKwh?: number;
  fuelPricePerKwh?: number;
  exportPricePerKwh?: number;
}

export interface ControlStep {
  /** Counts from 0. Default: the next one. */
  slot?: number;
  now: Readings;
  /** The slots after this one, however many are known. */
  forecast?: readonly Readings[];
  /** Says that the data ends with this forecast. */
  last?: boolean;
  /** Goes on at any later slot, after an outage, from the units' true states in the order of the plant file. */
  resume?: { on: readonly boolean[]; outputKw?: readonly number[] };
}

/** Lists are in the order of the plant file. */
export interface ControlAnswer {
  slot: number;
  on: boolean[];
  outputKw: number[];
  gridKw: number;
  boilerKw: number;
  curtailedKw: number;
  exportKw: number;
  /** Whether the unit is being stopped against its limits. */
  forcedStop: boolean[];
  /** A sentence for each unit. */
  reasons: string[];
}

/** Plain JSON, to store as it is. All but `version` is the controller's own business, and is under a checksum. */
export interface ControllerState {
  version: 1;
  [key: string]: unknown;
}

export interface ControllerOptions extends LookAhead {
  plant: Plant;
  /** Any but `optimal`. Default `guarded`. */
  policy?: PolicyName;
  /** Default 60. */
  slotMinutes?: number;
  /** When slot 0 starts. Needed only for outages that are given as times. */
  start?: string;
  /** The zone of those times, such as `Europe/Berlin`, unless all have offsets. */
  timezone?: string;
  /** Past weeks for `adaptive` to learn from, in slots of any length. A `state` that has learned overrules it. */
  history?: Trace;
  /** What `state()` gave earlier, with the same plant and options. */
  state?: ControllerState;
}

export interface Controller {
  /** Decides a slot. The last slot, sent again, gets the same answer. A step that throws changes nothing. */
  step(step: ControlStep): ControlAnswer;
  /** All that a later controller needs to go on from here. Its size does not grow with time. */
  state(): ControllerState;
}
