// A Piscina worker. The compiled modules and the whole job arrive once, at the start; a task is only a range, or one trial.

import { workerData } from "piscina";
import { openBackend } from "../../kernels/open.js";
import { finish } from "../../model/helpers/steps.js";
import type { TrialsJob } from "../../study/appraise/trials.js";
import type { Task } from "../../study/parallel/executor.js";
import { type Reply, replyTo } from "../../study/parallel/reply.js";
import type { WorkerSetup } from "../../study/parallel/runtime.js";
import { type RunsJob, runsTask } from "../../study/simulate/runs.js";
import type { Study } from "../../study/sweep/study.js";

async function open({ kind, job, modules }: WorkerSetup): Promise<Task<unknown, never>> {
  const backend = await openBackend(modules);
  if (kind === "runs") {
    const { user } = job as RunsJob;
    if (user) user.policy = await (await import("./policy-file.js")).importPolicy(user.policy as string);
    return runsTask(backend, job as RunsJob);
  }
  if (kind === "cells") return (await import("../../study/sweep/cells.js")).cellsTask(backend, job as Study);
  return (await import("../../study/appraise/trials.js")).trialsTask(backend, job as TrialsJob);
}

const work = await open(workerData as WorkerSetup);

export default function compute(order: never): Reply<unknown> {
  return replyTo(() => finish(work(order)));
}
