// Where an engine computes: its backend, and the threads that its platform offers.
import * as v from "valibot";
import type { Backend } from "../backend/backend.js";
import { moduleFor } from "../backend/compiled.js";
import { openBackend } from "../backend/open.js";
import { LIMITS } from "../model/limits.js";
import type { EngineOptions, JobControl } from "../model/requests.js";
import { check, expected, oneOf, record, wholeIn } from "../model/schema.js";
import { type Executor, inlineExecutor, type Task } from "./executor.js";

/** A whole job, sent to each worker once. */
export interface Work {
  kind: "runs" | "cells";
  job: unknown;
}

/** What a worker starts with. Without a module it uses the TypeScript core. */
export interface WorkerSetup extends Work {
  module: WebAssembly.Module | undefined;
}

export interface Threads {
  cores: number;
  kinds: readonly Work["kind"][];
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
  return { backend: openBackend(module), module, threads };
}

export function callback<Callback>(): v.GenericSchema<Callback | undefined> {
  return v.optional(v.custom<Callback>((value) => typeof value === "function", expected("a function")));
}

export const workersSchema = v.optional(wholeIn(1, LIMITS.workers));

export const controlEntries = {
  workers: workersSchema,
  signal: v.optional(v.custom<AbortSignal>((value) => value instanceof AbortSignal, expected("an AbortSignal"))),
  onProgress: callback<JobControl["onProgress"]>(),
};

/** Threads take a few tenths of a second to start, so a job must be longer than this to gain from them. */
const WORTH_THREADS_MS = 800;

export async function chooseExecutor<Part>(
  { module, threads }: Runtime,
  work: Work,
  task: Task<Part>,
  estimatedMs: number,
  workers = threads?.cores ?? 1,
): Promise<Executor<Part>> {
  const useThreads = threads?.kinds.includes(work.kind) && workers > 1 && estimatedMs > WORTH_THREADS_MS;
  return threads && useThreads ? threads.open({ ...work, module }, workers) : inlineExecutor(task);
}
