// Where an engine computes: its backend, and the threads that its platform offers.
import * as v from "valibot";
import type { Backend } from "../../kernels/backend.js";
import { moduleFor } from "../../kernels/compiled.js";
import { openBackend } from "../../kernels/open.js";
import { check, expected, oneOf, record, wholeIn } from "../../model/checks/schema.js";
import { MOST } from "../../model/checks/sizes.js";
import type { EngineOptions, JobControl } from "../../model/public/options.js";
import { type Executor, inlineExecutor, type Task } from "./executor.js";

/** A whole job, sent to each worker once. */
export interface Work {
  kind: "runs" | "cells" | "call";
  job: unknown;
}

/** What a worker starts with. Without a module it uses the TypeScript core. */
export interface WorkerSetup extends Work {
  module: WebAssembly.Module | undefined;
}

export interface Threads {
  cores: number;
  /** Threads take time to start, so only a job longer than this gains from them. */
  worthMs: number;
  accepts(setup: WorkerSetup): boolean;
  open<Part>(setup: WorkerSetup, workers: number): Promise<Executor<Part>>;
}

export interface Runtime {
  backend: Backend;
  module: WebAssembly.Module | undefined;
  threads: Threads | undefined;
}

const optionsSchema = record({ backend: v.optional(oneOf(["wasm", "ts"]), "wasm") });

export async function openRuntime(options: EngineOptions, threads: Threads | undefined): Promise<Runtime> {
  const module = await moduleFor(check(optionsSchema, options, "").backend);
  return { backend: await openBackend(module), module, threads };
}

export function callback<Callback>(): v.GenericSchema<Callback | undefined> {
  return v.optional(v.custom<Callback>((value) => typeof value === "function", expected("a function")));
}

export const workersSchema = v.optional(wholeIn(1, MOST.workers));

export const controlEntries = {
  workers: workersSchema,
  signal: v.optional(v.custom<AbortSignal>((value) => value instanceof AbortSignal, expected("an AbortSignal"))),
  onProgress: callback<JobControl["onProgress"]>(),
};

export async function chooseExecutor<Part>(
  { module, threads }: Runtime,
  work: Work,
  task: Task<Part>,
  estimatedMs: number,
  workers = threads?.cores ?? 1,
): Promise<Executor<Part>> {
  const setup = { ...work, module };
  return threads?.accepts(setup) && workers > 1 && estimatedMs > threads.worthMs
    ? threads.open(setup, workers)
    : inlineExecutor(task);
}
