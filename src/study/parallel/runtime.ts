// Where an engine computes: its backend, and the threads that its platform offers.

import * as v from "valibot";
import type { Backend } from "../../kernels/backend.js";
import { compiledModules } from "../../kernels/compiled.js";
import { openBackend } from "../../kernels/open.js";
import type { Modules } from "../../kernels/wasm/module.js";
import { check, oneOf, record } from "../../model/checks/schema.js";
import type { EngineOptions } from "../../model/public/options.js";
import type { Executor } from "./executor.js";

/** A whole job, sent to each worker once. */
export interface Work {
  kind: "runs" | "cells" | "trials";
  job: unknown;
}

/** What a worker starts with. Without modules it uses the TypeScript core. */
export interface WorkerSetup extends Work {
  modules: Modules | undefined;
}

export interface Threads {
  cores: number;
  /** Threads take time to start, so only a job longer than this gains from them. */
  worthMs: number;
  accepts(setup: WorkerSetup): boolean;
  open<Part, Order>(setup: WorkerSetup, workers: number): Promise<Executor<Part, Order>>;
}

export interface Runtime {
  backend: Backend;
  modules: Modules | undefined;
  threads: Threads | undefined;
}

const optionsSchema = record({ backend: v.optional(oneOf(["wasm", "ts"]), "wasm") });

/** Without `simulates` it opens sooner, and serves everything but simulations and sweeps. */
export async function openRuntime(
  options: EngineOptions,
  threads: Threads | undefined,
  simulates = false,
): Promise<Runtime> {
  const modules = check(optionsSchema, options, "").backend === "wasm" ? await compiledModules(simulates) : undefined;
  return { backend: await openBackend(modules), modules, threads };
}
