// A Piscina worker. The compiled module and the whole job arrive once, at the start; a task is only a range.
import { workerData } from "piscina";
import type { Range } from "../../kernels/backend.js";
import { openBackend } from "../../kernels/open.js";
import { InputError } from "../../model/public/errors.js";
import { runToEnd, type Task } from "../../study/parallel/executor.js";
import type { WorkerSetup } from "../../study/parallel/runtime.js";
import { type RunsJob, runsTask } from "../../study/simulate/runs.js";
import type { Study } from "../../study/sweep/study.js";
import type { Reply } from "./pool.js";

const { kind, job, module } = workerData as WorkerSetup;
const backend = openBackend(module);
const task: Task<unknown> =
  kind === "runs"
    ? runsTask(backend, job as RunsJob)
    : (await import("../../study/sweep/cells.js")).cellsTask(backend, job as Study);

export default function compute(range: Range): Reply<unknown> {
  try {
    return { part: runToEnd(task, range) };
  } catch (error) {
    if (error instanceof InputError) return { refusal: { place: error.place, problem: error.problem } };
    throw error;
  }
}
