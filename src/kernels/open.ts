import type { Backend } from "./backend.js";
import { wasmBackend } from "./wasm/index.js";
import { instantiateKernels } from "./wasm/module.js";

/** The Wasm backend on this compiled module, or the TypeScript core if there is none. */
export async function openBackend(module: WebAssembly.Module | undefined): Promise<Backend> {
  return module ? wasmBackend(instantiateKernels(module)) : (await import("./ts/index.js")).tsBackend;
}
