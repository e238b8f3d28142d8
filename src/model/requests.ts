// The arguments of the engine's methods.
import type { Plant } from "./plant.js";
import type { ScheduleSeries } from "./results.js";
import type { Trace } from "./trace.js";
import type { BackendName, Forecast, PolicyName } from "./vocabulary.js";

export interface EngineOptions {
  /** Default `wasm`. If WebAssembly SIMD is missing, `createEngine` fails; it never falls back by itself. */
  backend?: BackendName;
}

export interface LookAhead {
  /** How far a policy sees past the current slot: slots (`3`, the default) or a time (`"3h"`, `"90min"`). */
  window?: number | string;
  /** CHASEpp's threshold λ, in money, for all units. Default: each unit's λ*. */
  threshold?: number;
}

export interface CompareOptions extends LookAhead {
  plant: Plant;
  trace: Trace;
  /** Default `perfect`. */
  forecast?: Forecast;
}

export interface ScheduleOptions extends CompareOptions {
  /** Default `guarded`. */
  policy?: PolicyName;
}

export interface AuditOptions {
  plant: Plant;
  trace: Trace;
  /** The `series` of a schedule. */
  series: ScheduleSeries;
}
