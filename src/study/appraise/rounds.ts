// Appraising and sizing go in rounds: each orders some trials, and looks at their answers before it orders more. The
// trials of a round can run anywhere and in any order, so the result is the same with any number of threads.

import type { Backend } from "../../kernels/backend.js";
import { finish, watched } from "../../model/helpers/steps.js";
import type { JobControl } from "../../model/public/options.js";
import type { Plant } from "../../model/public/plant.js";
import { unlessAborted } from "../parallel/executor.js";
import { chooseExecutor } from "../parallel/job-control.js";
import type { Runtime } from "../parallel/runtime.js";
import { type Answer, type Order, type TrialsJob, trialsTask } from "./trials.js";

export type Rounds<Result> = Generator<Order[], Result, Answer[]>;

export interface Plan<Result> {
  job: TrialsJob;
  rounds: Rounds<Result>;
  /** About how many trials there will be. */
  trials: number;
  /** About how long each takes in Wasm. */
  trialMs: number;
}

export function* ask<Of extends Order["piece"]>(
  piece: Of,
  trials: readonly Omit<Order, "piece">[],
): Rounds<Answer<Of>[]> {
  return (yield trials.map((trial) => ({ ...trial, piece }))) as Answer<Of>[];
}

/** The same rounds, for another plant than the job's. */
export function* withPlant<Result>(plant: Plant, rounds: Rounds<Result>): Rounds<Result> {
  let step = rounds.next();
  while (!step.done) step = rounds.next(yield step.value.map((order) => ({ plant, ...order })));
  return step.value;
}

type Results<List> = { -readonly [Index in keyof List]: List[Index] extends Rounds<infer Result> ? Result : never };

/** Joins the rounds of several parts, so that they share the threads. */
export function* together<const List extends readonly Rounds<unknown>[]>(parts: List): Rounds<Results<List>> {
  let steps = parts.map((part) => part.next());
  while (steps.some(({ done }) => !done)) {
    const answers = yield steps.flatMap((step) => (step.done ? [] : step.value));
    steps = steps.map((step, i) => (step.done ? step : parts[i].next(answers.splice(0, step.value.length))));
  }
  return steps.map(({ value }) => value) as Results<List>;
}

/** Returns a function to call after each trial, with how many of its round are left. */
function counter(expected: number, { onProgress }: JobControl): (left: number) => void {
  const started = performance.now();
  let done = 0;
  return (left) => {
    const total = Math.max(expected, ++done + left + 1);
    onProgress?.({ done, total, secondsLeft: (((performance.now() - started) / 1000) * (total - done)) / done });
  };
}

export function runHere<Result>(backend: Backend, { job, rounds, trials }: Plan<Result>, control: JobControl): Result {
  const [task, count] = [trialsTask(backend, job), counter(trials, control)];
  for (let step = rounds.next(); ;) {
    if (step.done) return step.value;
    step = rounds.next(
      step.value.map((order, i, { length }) => {
        control.signal?.throwIfAborted();
        const answer = finish(task(order));
        count(length - 1 - i);
        return answer;
      }),
    );
  }
}

export async function runOnThreads<Result>(runtime: Runtime, plan: Plan<Result>, control: JobControl): Promise<Result> {
  const { job, rounds, trials, trialMs } = plan;
  const { backend } = runtime;
  const estimatedMs = trials * trialMs * (backend.name === "ts" ? 4 : 1);
  const executor = await chooseExecutor(
    runtime,
    { kind: "trials", job },
    trialsTask(backend, job),
    estimatedMs,
    control.workers,
  );
  let done = 0;
  const count = counter(trials, control);
  try {
    for (let step = watched(() => rounds.next()); ;) {
      control.signal?.throwIfAborted();
      if (step.done) {
        control.onProgress?.({ done, total: done, secondsLeft: 0 });
        return step.value;
      }
      const [orders, answers, queue] = [step.value, [] as Answer[], step.value.entries()];
      let left = orders.length;
      const work = async (): Promise<void> => {
        for (const [i, order] of queue) {
          answers[i] = await executor.run(order);
          done++;
          count(--left);
        }
      };
      await unlessAborted(Promise.all(Array.from({ length: executor.width }, work)), control.signal);
      step = watched(() => rounds.next(answers));
    }
  } finally {
    await executor.close();
  }
}
