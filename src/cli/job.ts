// Progress and Ctrl-C for whatever can take long.

import { createContext, Script } from "node:vm";
import { listener } from "../../assembly/target/progress.js";
import { buildSite } from "../engine/site/site.js";
import { checkTrace } from "../model/checks/trace.js";
import { watcher } from "../model/helpers/steps.js";
import type { JobControl } from "../model/public/options.js";
import { type Plant, unitCount } from "../model/public/plant.js";
import type { Trace } from "../model/public/trace.js";
import { isGeneral } from "../model/theory/strategies.js";
import { closeProgress, openProgress, showProgress } from "./progress.js";

export const SIGNALS = ["SIGINT", "SIGTERM"];

let sandbox: { work?: () => unknown } | undefined;

/** No handler can run while the thread is held. Node can break into a script, though, and so the work is run as one. */
function breakably<Result>(work: () => Result, onBreak: () => never): Result {
  sandbox ??= createContext({});
  if (sandbox.work) return work();
  sandbox.work = work;
  try {
    return new Script("work()").runInContext(sandbox, { breakOnSigint: true, displayErrors: false }) as Result;
  } catch (error) {
    // It comes from the script's own realm, and so is no instance of our Error.
    if ((error as { code?: unknown } | undefined)?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED") onBreak();
    throw error;
  } finally {
    sandbox.work = undefined;
  }
}

/** Whether a job on this site may take seconds. */
export function isLong(plant: Plant, trace: Trace): boolean {
  const unitSlots = Math.max(1, unitCount(plant)) * trace.loadKw.length;
  return unitSlots > 100_000 || (unitSlots > 500 && isGeneral(buildSite(plant, checkTrace(trace), "perfect").problem));
}

interface Options {
  /** What Ctrl-C says. */
  stopped?: string;
  /** False for a job that is sure to be short, and is spared the bar's thread. */
  long?: boolean;
}

/** Runs `job` with a progress bar that counts `noun`. Ctrl-C, or a request to end, stops it. A second one ends the process at once. */
export async function asJob<Result>(
  noun: string,
  job: (control: JobControl) => Result | Promise<Result>,
  { stopped = "Stopped.", long = true }: Options = {},
): Promise<Result> {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort(new Error(stopped));
  const started = performance.now();
  const count = (done: number, total: number): void =>
    showProgress({ noun, done, total, secondsLeft: (((performance.now() - started) / 1000) * (total - done)) / done });
  for (const name of SIGNALS) process.once(name, interrupt);
  watcher.guard = (work) =>
    breakably(work, () => {
      interrupt();
      throw controller.signal.reason;
    });
  [watcher.onStep, listener.onSlots] = [count, noun === "slots" ? count : undefined];
  try {
    if (long) await openProgress(noun);
    const result = await job({
      signal: controller.signal,
      onProgress: (progress) => showProgress({ ...progress, noun }),
    });
    // A signal that came while the thread was held is heard only now.
    await new Promise(setImmediate);
    controller.signal.throwIfAborted();
    return result;
  } finally {
    watcher.guard = watcher.onStep = listener.onSlots = undefined;
    for (const name of SIGNALS) process.off(name, interrupt);
    await closeProgress();
  }
}
