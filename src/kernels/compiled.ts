// The kernels are compiled once, and shared by engines and threads.
import { MAIN_TEXT } from "./generated/main.js";
import { compileKernels, type Modules } from "./wasm/module.js";

let main: Promise<WebAssembly.Module> | undefined;
let lanes: Promise<WebAssembly.Module> | undefined;

export async function compiledModules(simulates: boolean): Promise<Modules> {
  const modules = { main: await (main ??= compileKernels(MAIN_TEXT)) };
  if (!simulates) return modules;
  const { LANES_TEXT } = await import("./generated/lanes.js");
  return { ...modules, lanes: await (lanes ??= compileKernels(LANES_TEXT)) };
}
