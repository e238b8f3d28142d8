// The main thread's side of the progress bar.

import { createRequire } from "node:module";
import type { Worker } from "node:worker_threads";
import type { Progress } from "../model/public/study-results.js";

export interface Status extends Progress {
  noun: string;
  /** Jobs count from 1. The bar's thread may hear late, and must not take one job for the next. */
  job: number;
}

export interface BarSetup {
  /** 0 between jobs, a job's number while it runs, and minus that once its bar is on the screen. */
  phase: Int32Array;
  isTerminal: boolean;
  columns: number;
  began: number;
  quietMs: number;
}

const QUIET_MS = 1500;
const LEAST_GAP_MS = 50;

const phase = new Int32Array(new SharedArrayBuffer(4));
let thread: Worker | undefined;
let [job, posted] = [0, 0];

export function showProgress(status: Omit<Status, "job">): void {
  if (status.done > 0 && status.done < status.total && Date.now() - posted < LEAST_GAP_MS) return;
  posted = Date.now();
  thread?.postMessage({ ...status, job } satisfies Status);
}

export async function openProgress(noun: string): Promise<void> {
  if (!thread) {
    const { Worker } = await import("node:worker_threads");
    const { isTTY: isTerminal, columns } = process.stderr;
    const setup: BarSetup = { phase, isTerminal, columns, began: performance.timeOrigin, quietMs: QUIET_MS };
    const file = createRequire(import.meta.url).resolve("#progress-worker");
    thread = new Worker(file, { workerData: setup, execArgv: [] }).on("error", () => (thread = undefined));
    thread.unref();
  }
  Atomics.store(phase, 0, ++job);
  showProgress({ noun, done: 0, total: 0, secondsLeft: Infinity });
}

/** Returns once the bar is off the screen. */
export async function closeProgress(): Promise<void> {
  const wasShown = Atomics.exchange(phase, 0, 0) < 0;
  const own = thread;
  own?.postMessage(undefined);
  if (!wasShown || !own) return;
  own.ref();
  await new Promise((cleared) => own.once("message", cleared).once("exit", cleared));
  own.unref();
}
