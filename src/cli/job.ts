import { formatCount } from "../model/helpers/words.js";
// Progress and Ctrl-C for the commands that can take long.
import type { JobControl } from "../model/public/options.js";
import type { Progress } from "../model/public/study-results.js";

const QUIET_MS = 1000;

function timeLeft(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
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
  const started = performance.now();
  const onProgress = ({ done, total, secondsLeft }: Progress): void => {
    const status = `${formatCount(done)} of ${formatCount(total)} ${noun}${done < total ? `, ${timeLeft(secondsLeft)} left` : ""}`;
    if (bar.isActive) bar.update(done, { status });
    else if (done < total && performance.now() - started > QUIET_MS) bar.start(total, done, { status });
  };
  const controller = new AbortController();
  const interrupt = (): void => controller.abort(new Error(stopped));
  // Only once: a second Ctrl-C ends the process in the usual way.
  process.once("SIGINT", interrupt);
  try {
    return await job({ signal: controller.signal, onProgress });
  } finally {
    process.off("SIGINT", interrupt);
    bar.stop();
  }
}
