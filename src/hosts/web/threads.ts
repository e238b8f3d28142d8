// Threads in a browser. Each gets a copy of the job, so there is no shared memory and no need for special headers.

import type { Executor } from "../../study/parallel/executor.js";
import { partOf, type Reply } from "../../study/parallel/reply.js";
import type { Threads, WorkerSetup } from "../../study/parallel/runtime.js";

async function openWorkers<Part, Order>(setup: WorkerSetup, count: number): Promise<Executor<Part, Order>> {
  const { WORKER_SOURCE } = await import("../generated/worker.js");
  const url = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  let fail: (error: Error) => void;
  const failure = new Promise<never>((_, reject) => (fail = reject));
  const threads = Array.from({ length: count }, () => {
    const worker = new Worker(url);
    // A worker answers in the order in which it was asked.
    const waiting: ((reply: Reply<Part>) => void)[] = [];
    worker.onmessage = ({ data }: MessageEvent<Reply<Part>>) => waiting.shift()?.(data);
    worker.onerror = (event) => {
      event.preventDefault();
      const cause = event.message || "the page may not allow blob: workers";
      fail(new Error(`A Web Worker failed (${cause}). Pass workers: 1 to compute on this thread.`));
    };
    worker.postMessage(setup);
    return { worker, waiting };
  });
  return {
    width: setup.kind === "trials" ? count : 3 * count,
    run(range) {
      const { worker, waiting } = threads.reduce((a, b) => (b.waiting.length < a.waiting.length ? b : a));
      worker.postMessage(range);
      return Promise.race([failure, new Promise<Reply<Part>>((resolve) => waiting.push(resolve)).then(partOf)]);
    },
    async close() {
      for (const { worker } of threads) worker.terminate();
      URL.revokeObjectURL(url);
    },
  };
}

/** Undefined where there are no Web Workers. They run only the Wasm kernels, which keeps the bundle small. */
export function webThreads(): Threads | undefined {
  if (typeof Worker === "undefined") return undefined;
  return {
    cores: Math.max(2, navigator.hardwareConcurrency || 2),
    worthMs: 40,
    accepts: ({ kind, modules }) => kind !== "cells" && modules !== undefined,
    open: openWorkers,
  };
}
