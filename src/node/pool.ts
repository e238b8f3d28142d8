// Threads in Node, on Piscina.
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { InputError, messageOf } from "../model/errors.js";
import type { Executor } from "../parallel/executor.js";
import type { Threads, WorkerSetup } from "../parallel/runtime.js";

/** An error loses its class between threads, so a refusal travels as data. */
export type Reply<Part> = { part: Part } | { refusal: { place: string; problem: string } };

export function partOf<Part>(reply: Reply<Part>): Part {
  if ("refusal" in reply) throw new InputError(reply.refusal.place, reply.refusal.problem);
  return reply.part;
}

const TRIES = 3;

export async function openPool<Part>(
  setup: WorkerSetup,
  workers: number,
  filename = createRequire(import.meta.url).resolve("#pool-worker"),
): Promise<Executor<Part>> {
  const { Piscina } = await import("piscina");
  const pool = new Piscina<unknown, Reply<Part>>({
    filename,
    workerData: setup,
    // With fewer at the start, a worker that fails to load leaves its task waiting for ever.
    minThreads: workers,
    maxThreads: workers,
    // The second task is already with the worker when it finishes the first.
    concurrentTasksPerWorker: 2,
    recordTiming: false,
    // A parent's flags, such as --input-type, can stop a worker from loading.
    execArgv: [],
  });
  // A worker that dies with a task fails that task, which is dealt with below. One that dies idle is replaced.
  pool.on("error", () => {});
  let closed = false;
  return {
    width: 4 * workers,
    async run(range) {
      for (let tries = 1; ; tries++) {
        const reply = await pool.run(range).catch((cause: unknown) => {
          if (tries < TRIES && !closed) return undefined;
          throw new Error(
            `A worker thread failed ${TRIES} times on the same work (${messageOf(cause)}). Try --workers 1.`,
            { cause },
          );
        });
        if (reply) return partOf(reply);
      }
    },
    async close() {
      closed = true;
      await pool.destroy();
    },
  };
}

export const nodeThreads: Threads = { cores: availableParallelism(), kinds: ["runs", "cells"], open: openPool };
