import type { EngineOptions } from "../../model/public/options.js";
import { type Engine, engineOn } from "../../study/facade.js";
import { openRuntime } from "../../study/parallel/runtime.js";
import { nodeThreads } from "./pool.js";

/** As `createEngine` of `gridchase`, but long simulations and sweeps use a pool of threads. */
export async function createEngine(options: EngineOptions = {}): Promise<Engine> {
  return engineOn(await openRuntime(options, nodeThreads));
}
