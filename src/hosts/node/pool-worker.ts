// A Piscina worker. The compiled modules and the whole job arrive once, at the start; a task is only a range.

import { workerData } from "piscina";
import type { Range } from "../../kernels/backend.js";
import { openBackend } from "../../kernels/open.js";
import { finish } from "../../model/helpers/steps.js";
import { InputError } from "../../model/public/errors.js";
import type { WorkerSetup } from "../../study/parallel/runtime.js";
import { type RunsJob, runsTask } from "../../study/simulate/runs.js";
import type { Study } from "../../study/sweep/study.js";
import type { Reply } from "./pool.js";

async function open({ kind, job, modules }: WorkerSetup): Promise<(range: Range) => unknown> {
  const backend = await openBackend(modules);
  const task =
    kind === "runs"
      ? runsTask(backend, job as RunsJob)
      : (await import("../../study/sweep/cells.js")).cellsTask(backend, job as Study);
  return (range) => finish<unknown>(task(range));
}

const work = await open(workerData as WorkerSetup);

export default function compute(range: Range): Reply<unknown> {
  try {
    return { part: work(range) };
  } catch (error) {
    if (error instanceof InputError) return { refusal: { place: error.place, problem: error.problem } };
    throw error;
  }
}
