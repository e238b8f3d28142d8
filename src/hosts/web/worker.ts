// A Web Worker for Monte Carlo and for trials. The build embeds it as text, so that no bundler or server has to know of it.

import { openWasm } from "../../kernels/wasm/index.js";
import type { Modules } from "../../kernels/wasm/module.js";
import { finish } from "../../model/helpers/steps.js";
import { type TrialsJob, trialsTask } from "../../study/appraise/trials.js";
import type { Task } from "../../study/parallel/executor.js";
import { replyTo } from "../../study/parallel/reply.js";
import type { WorkerSetup } from "../../study/parallel/runtime.js";
import { type RunsJob, runsTask } from "../../study/simulate/runs.js";

let task: Task<unknown, never> | undefined;

// The first message is the job, and each later one a part of it.
self.onmessage = ({ data }: MessageEvent<WorkerSetup>) => {
  const own = task;
  if (own) return self.postMessage(replyTo(() => finish(own(data as never))));
  const backend = openWasm(data.modules as Modules);
  task = data.kind === "runs" ? runsTask(backend, data.job as RunsJob) : trialsTask(backend, data.job as TrialsJob);
};
