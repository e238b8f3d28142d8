// A policy of the user's own.

import type { Readings } from "./control.js";
import type { Plant } from "./plant.js";
import type { PolicyName } from "./vocabulary.js";

/** What a policy is shown of one slot. Lists are in the order of the plant file, with an entry for each unit. */
export interface PolicyStep {
  slot: number;
  /** As measured. The other prices are there if the data has them, and the export price wherever power can be sold. */
  now: Required<Pick<Readings, "heatKw" | "renewableKw">> & Readings;
  /** The slots of the window, as forecast. It is shorter where the data ends. */
  forecast: PolicyStep["now"][];
  /** Which units ran in the slot before. */
  on: boolean[];
  /** Only while a unit is broken or has an outage. */
  available?: boolean[];
  /** Only while it is. */
  gridDown?: true;
}

/** It says which units it wants on. gridchase keeps their limits, loads them at the least cost, and bills. */
export interface UserPolicy {
  /** For results and errors. It may not be a built-in policy's. */
  name: string;
  /** Called once for each run. `window` is in slots. What it returns is called for each slot in turn. */
  start(setup: { plant: Plant; slotHours: number; window: number }): (step: PolicyStep) => readonly boolean[];
}

export type AnyPolicy = PolicyName | UserPolicy;

/** What a result calls these policies. */
export type NameOf<Policy> = Policy extends UserPolicy ? string : PolicyName;

/** Options, such as `ScheduleOptions`, whose `policy` may be the user's own. */
export type WithPolicy<Options, Policy = AnyPolicy> = Omit<Options, "policy"> & { policy: Policy };
