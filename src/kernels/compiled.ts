import type { BackendName } from "../model/public/vocabulary.js";
import { KERNELS_HEX } from "./generated/kernels.js";
import { compileKernels } from "./wasm/module.js";

let compiled: Promise<WebAssembly.Module> | undefined;

/** What `openBackend` needs for this backend. The kernels are compiled once, and shared by engines and threads. */
export async function moduleFor(backend: BackendName): Promise<WebAssembly.Module | undefined> {
  return backend === "wasm" ? (compiled ??= compileKernels(KERNELS_HEX)) : undefined;
}
