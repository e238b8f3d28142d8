// Long jobs are cut into ranges. An executor computes ranges somewhere, and `runInOrder` puts the parts back in order.

import type { Range } from "../../kernels/backend.js";
import { watched } from "../../model/helpers/steps.js";
import type { JobControl } from "../../model/public/options.js";

export interface Executor<Part, Order = Range> {
  /** How many ranges to keep under way. */
  readonly width: number;
  run(order: Order): Promise<Part>;
  /** Stops whatever is under way. */
  close(): Promise<void>;
}

/** Computes a range, and yields between its steps so that the thread can be given back. */
export type Task<Part, Order = Range> = (order: Order) => Generator<void, Part>;

const BREATH_MS = 40;

/** Runs on the calling thread, with a pause now and then for timers, signals and aborts. */
export function inlineExecutor<Part, Order>(task: Task<Part, Order>): Executor<Part, Order> {
  let closed = false;
  let lastPause = performance.now();
  return {
    width: 1,
    async run(order) {
      for (const steps = task(order); ;) {
        if (performance.now() - lastPause > BREATH_MS) {
          await new Promise((resume) => setTimeout(resume));
          lastPause = performance.now();
        }
        if (closed) throw new Error("The job was stopped.");
        const step = watched(() => {
          let next = steps.next();
          while (!next.done && performance.now() - lastPause <= BREATH_MS) next = steps.next();
          return next;
        });
        if (step.done) return step.value;
      }
    },
    close: async () => void (closed = true),
  };
}

export interface Job<Part> {
  total: number;
  ranges: Iterator<Range>;
  accept(part: Part, range: Range): void | Promise<void>;
}

/** Settles as `promise` does, or rejects at once on an abort. */
export function unlessAborted<Value>(promise: Promise<Value>, signal: AbortSignal | undefined): Promise<Value> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener("abort", abort);
    if (signal.aborted) abort();
    void promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** Only `width` ranges are under way or waiting their turn, so memory does not grow with the job. Closes the executor. */
export async function runInOrder<Part>(
  executor: Executor<Part>,
  job: Job<Part>,
  { signal, onProgress }: JobControl,
): Promise<void> {
  const queue: { range: Range; part: Promise<Part> }[] = [];
  const started = performance.now();
  let computed = 0;
  try {
    for (;;) {
      signal?.throwIfAborted();
      while (queue.length < executor.width) {
        const next = job.ranges.next();
        if (next.done) break;
        const part = executor.run(next.value);
        // A failure is reported when its turn comes.
        part.catch(() => {});
        queue.push({ range: next.value, part });
      }
      const head = queue.shift();
      if (!head) break;
      await unlessAborted(Promise.resolve(job.accept(await unlessAborted(head.part, signal), head.range)), signal);
      computed += head.range.count;
      const done = head.range.from + head.range.count;
      onProgress?.({
        done,
        total: job.total,
        secondsLeft: (((performance.now() - started) / 1000) * (job.total - done)) / computed,
      });
    }
  } finally {
    await executor.close();
  }
}
