// Draws the progress bar from a thread of its own, since the main one may be held for minutes.

import { writeSync } from "node:fs";
import { Writable } from "node:stream";
import { parentPort, workerData } from "node:worker_threads";
import type { SingleBar } from "cli-progress";
import { formatCount } from "../model/helpers/words.js";
import type { BarSetup, Status } from "./progress.js";

const TICK_MS = 250;

const { phase, isTerminal, columns, began, quietMs } = workerData as BarSetup;
let [status, bar]: [Status | undefined, SingleBar | undefined] = [undefined, undefined];

let [hasShown, jobBegan] = [false, 0];

function describeTime(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

function describe({ noun, done, total, secondsLeft }: Status): string {
  if (done === 0 || done >= total) return `Working, ${describeTime((Date.now() - began) / 1000)} so far`;
  return `${formatCount(done)} of ${formatCount(total)} ${noun}${Number.isFinite(secondsLeft) ? `, ${describeTime(secondsLeft)} left` : ""}`;
}

function write(chunk: Buffer, _: unknown, written: () => void): void {
  try {
    writeSync(2, chunk);
  } catch {
    // Nobody is reading.
  }
  written();
}

async function draw(): Promise<void> {
  const { SingleBar } = await import("cli-progress");
  if (!status) return;
  const share = status.total > 0 ? status.done / status.total : 0;
  if (bar) return bar.update(share, { status: describe(status) });
  // Once a bar has shown that the command is at work, a short job needs none.
  if (hasShown && Date.now() - jobBegan < quietMs) return;
  if (Atomics.compareExchange(phase, 0, status.job, -status.job) !== status.job) return;
  hasShown = true;
  bar = new SingleBar({
    stream: Object.assign(new Writable({ write }), { isTTY: isTerminal, columns }),
    format: isTerminal ? "{bar} {status}" : "{status}",
    barsize: 24,
    barCompleteChar: "█",
    barIncompleteChar: "░",
    clearOnComplete: isTerminal,
    linewrap: true,
    noTTYOutput: true,
    notTTYSchedule: 5000,
    gracefulExit: false,
  });
  bar.start(1, share, { status: describe(status) });
}

// A message without a status ends the job.
parentPort?.on("message", (latest: Status | undefined) => {
  if (!status) jobBegan = Date.now();
  status = latest;
  if (status || !bar) return;
  bar.stop();
  bar = undefined;
  parentPort?.postMessage("cleared");
});
setTimeout(() => setInterval(() => void draw(), TICK_MS), began + quietMs - TICK_MS - Date.now());
