import type { Backend } from "./backend.js";
import { tsBackend } from "./ts/index.js";
import { wasmBackend } from "./wasm/index.js";
import { instantiateKernels } from "./wasm/module.js";

/** The Wasm backend on this compiled module, or the TypeScript core if there is none. */
export function openBackend(module: WebAssembly.Module | undefined): Backend {
  return module ? wasmBackend(instantiateKernels(module)) : tsBackend;
}
