import type { Backend } from "./backend.js";
import { openWasm } from "./wasm/index.js";
import type { Modules } from "./wasm/module.js";

/** The Wasm backend on these modules, or the TypeScript core if there are none. */
export async function openBackend(modules: Modules | undefined): Promise<Backend> {
  return modules ? openWasm(modules) : (await import("./ts/index.js")).tsBackend;
}
