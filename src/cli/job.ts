// Progress and Ctrl-C for the commands that can take long.

import { formatCount } from "../model/helpers/words.js";
import type { JobControl } from "../model/public/options.js";
import type { Progress } from "../model/public/study-results.js";

const QUIET_MS = 1000;
const SIGNALS = ["SIGINT", "SIGTERM"];

function timeLeft(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Ctrl-C, or a request to end, aborts the signal with the message `stopped`. A second one ends the process at once. */
export async function interruptibly<Result>(
  stopped: string,
  job: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort(new Error(stopped));
  for (const name of SIGNALS) process.once(name, interrupt);
  try {
    return await job(controller.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, interrupt);
  }
}

/** Runs `job` with a progress bar, which appears once the job has taken a second. `stopped` is what Ctrl-C says. */
export async function asJob<Result>(
  noun: string,
  stopped: string,
  job: (control: JobControl) => Promise<Result>,
): Promise<Result> {
  const { SingleBar } = await import("cli-progress");
  const bar = new SingleBar({
    format: process.stderr.isTTY ? "{bar} {status}" : "{status}",
    barsize: 24,
    barCompleteChar: "█",
    barIncompleteChar: "░",
    clearOnComplete: process.stderr.isTTY,
    noTTYOutput: true,
    notTTYSchedule: 5000,
    gracefulExit: false,
  });
  let latest: Progress | undefined;
  let due = false;
  const show = (): void => {
    if (!latest) return;
    const { done, total, secondsLeft } = latest;
    const left = done < total && Number.isFinite(secondsLeft) ? `, ${timeLeft(secondsLeft)} left` : "";
    const status = `${formatCount(done)} of ${formatCount(total)} ${noun}${left}`;
    if (bar.isActive) bar.update(done, { status });
    else if (due && done < total) bar.start(total, done, { status });
  };
  const timer = setTimeout(() => ((due = true), show()), QUIET_MS);
  const onProgress = (progress: Progress): void => ((latest = progress), show());
  try {
    return await interruptibly(stopped, (signal) => job({ signal, onProgress }));
  } finally {
    clearTimeout(timer);
    bar.stop();
  }
}
