import { type Engine, engineOn } from "../facade.js";
import type { EngineOptions } from "../model/requests.js";
import { openRuntime } from "../parallel/runtime.js";

/** Makes an engine with a memory of its own. */
export async function createEngine(options: EngineOptions = {}): Promise<Engine> {
  return engineOn(await openRuntime(options, undefined));
}
