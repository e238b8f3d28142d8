import { type Engine, engineOn } from "../facade.js";
import type { EngineOptions } from "../model/requests.js";
import { openRuntime } from "../parallel/runtime.js";
import { nodeThreads } from "./pool.js";

/** As `createEngine` of `gridchase`, but long simulations and sweeps use a pool of threads. */
export async function createEngine(options: EngineOptions = {}): Promise<Engine> {
  return engineOn(await openRuntime(options, nodeThreads));
}
