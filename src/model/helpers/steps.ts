// Work that holds the thread, and how a host watches it.

/** Work that says now and then how far it is. */
export type Steps<Result> = Generator<{ done: number; total: number }, Result>;

/** Only the command line sets these, to show progress and to hear Ctrl-C while the thread is held. */
export const watcher: {
  guard?: <Result>(work: () => Result) => Result;
  onStep?: (done: number, total: number) => void;
} = {};

export function watched<Result>(work: () => Result): Result {
  return watcher.guard ? watcher.guard(work) : work();
}

export function finish<Result>(steps: Generator<{ done: number; total: number } | void, Result>): Result {
  return watched(() => {
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      if (step.value) watcher.onStep?.(step.value.done, step.value.total);
    }
  });
}
