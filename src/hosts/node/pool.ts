// Threads in Node, on Piscina.

import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import type { Piscina as Pool } from "piscina";
import type { Range } from "../../kernels/backend.js";
import { messageOf } from "../../model/public/errors.js";
import type { Executor } from "../../study/parallel/executor.js";
import { partOf, type Reply } from "../../study/parallel/reply.js";
import type { Threads, WorkerSetup } from "../../study/parallel/runtime.js";

const TRIES = 3;
/**
 * Not the parent's, since flags such as --input-type can stop a worker from loading. Piscina first tries to `require` its
 * worker's module, and Node aborts the whole process if the thread is stopped just then.
 */
export const WORKER_FLAGS = ["--no-experimental-require-module"].filter((flag) =>
  process.allowedNodeEnvironmentFlags.has(flag),
);

export async function openPool<Part, Order = Range>(
  setup: WorkerSetup,
  workers: number,
  filename = createRequire(import.meta.url).resolve("#pool-worker"),
): Promise<Executor<Part, Order>> {
  const { Piscina } = await import("piscina");
  let pool: Pool<unknown, Reply<Part>> | undefined;
  let closed = false;
  let failure: unknown;

  // Piscina does not replace a worker that fails to load, and its tasks then wait for ever. So after any failure the
  // whole pool goes, which fails every task in it, and they start again in a new one.
  function discard(failed: typeof pool, cause: unknown): void {
    if (failed !== pool) return;
    [pool, failure] = [undefined, cause];
    void failed?.destroy();
  }

  function start(): Pool<unknown, Reply<Part>> {
    const fresh = new Piscina<unknown, Reply<Part>>({
      filename,
      workerData: setup,
      minThreads: workers,
      maxThreads: workers,
      // The second task is already with the worker when it finishes the first. Trials differ too much in length for that.
      concurrentTasksPerWorker: setup.kind === "trials" ? 1 : 2,
      recordTiming: false,
      execArgv: WORKER_FLAGS,
    });
    return fresh.on("error", (cause) => discard(fresh, cause));
  }

  return {
    width: 4 * workers,
    async run(range) {
      for (let tries = 0; tries < TRIES && !closed; tries++) {
        const current = (pool ??= start());
        const reply = await current.run(range).catch((cause: unknown) => discard(current, cause));
        if (reply) return partOf(reply);
      }
      throw new Error(`A worker thread failed ${TRIES} times (${messageOf(failure)}). Try --workers 1.`, {
        cause: failure,
      });
    },
    async close() {
      closed = true;
      await pool?.destroy();
    },
  };
}

export const nodeThreads: Threads = {
  cores: availableParallelism(),
  worthMs: 800,
  accepts: () => true,
  open: openPool,
};
