// The options that steer a long job, and the choice of where it runs.

import * as v from "valibot";
import { expected, wholeIn } from "../../model/checks/schema.js";
import { MOST } from "../../model/checks/sizes.js";
import type { JobControl } from "../../model/public/options.js";
import { type Executor, inlineExecutor, type Task } from "./executor.js";
import type { Runtime, Work } from "./runtime.js";

export function callback<Callback>(): v.GenericSchema<Callback | undefined> {
  return v.optional(v.custom<Callback>((value) => typeof value === "function", expected("a function")));
}

export const workersSchema = v.optional(wholeIn(1, MOST.workers));

export const controlEntries = {
  workers: workersSchema,
  signal: v.optional(v.custom<AbortSignal>((value) => value instanceof AbortSignal, expected("an AbortSignal"))),
  onProgress: callback<JobControl["onProgress"]>(),
};

export async function chooseExecutor<Part, Order>(
  { modules, threads }: Runtime,
  work: Work,
  task: Task<Part, Order>,
  estimatedMs: number,
  workers = threads?.cores ?? 1,
): Promise<Executor<Part, Order>> {
  const setup = { ...work, modules };
  return threads?.accepts(setup) && workers > 1 && estimatedMs > threads.worthMs
    ? threads.open(setup, workers)
    : inlineExecutor(task);
}
