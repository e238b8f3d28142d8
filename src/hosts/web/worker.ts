// A Web Worker for Monte Carlo. The build embeds it as text, so that no bundler or server has to know of it.

import type { Backend, Range } from "../../kernels/backend.js";
import { openWasm } from "../../kernels/wasm/index.js";
import type { Modules } from "../../kernels/wasm/module.js";
import type { RunsJob } from "../../study/simulate/runs.js";

let backend: Backend;
let job: RunsJob;

// The first message is the job, and each later one a range of its runs.
self.onmessage = ({ data }: MessageEvent<Range | { modules: Modules; job: RunsJob }>) => {
  if ("job" in data) [backend, job] = [openWasm(data.modules), data.job];
  else self.postMessage(backend.simulate(job.problem, job.strategies, job.noise, data));
};
