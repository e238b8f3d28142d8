import type { EngineOptions } from "../../model/public/options.js";
import { type Engine, engineOn } from "../../study/facade.js";
import { openRuntime } from "../../study/parallel/runtime.js";
import { webThreads } from "./threads.js";

/** Makes an engine with a memory of its own. In a browser, long simulations run on Web Workers. */
export async function createEngine(options: EngineOptions = {}): Promise<Engine> {
  return engineOn(await openRuntime(options, webThreads()));
}
