/** Work that says now and then how far it is, so that a host can show that. */
export type Steps<Result> = Generator<{ done: number; total: number }, Result>;

export function finish<Result>(steps: Generator<unknown, Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
