// The kernels are compiled once, and shared by engines and threads.

import { MAIN_SHAPES, MAIN_TEXT } from "./generated/main.js";
import { compileKernels, type Modules } from "./wasm/module.js";

let main: Promise<WebAssembly.Module> | undefined;
let lanes: Promise<WebAssembly.Module> | undefined;

export async function compiledModules(simulates: boolean): Promise<Modules> {
  const modules = { main: { module: await (main ??= compileKernels(MAIN_TEXT)), shapes: MAIN_SHAPES } };
  if (!simulates) return modules;
  const { LANES_SHAPES, LANES_TEXT } = await import("./generated/lanes.js");
  return { ...modules, lanes: { module: await (lanes ??= compileKernels(LANES_TEXT)), shapes: LANES_SHAPES } };
}
