// A reporter that ends the run, and names the file, when a file holds its thread for longer than any test may take.

import { spawnSync } from "node:child_process";

const LIMIT_MINUTES = Number(process.env.STUCK_MINUTES ?? 15);
const timers = new Map<string, NodeJS.Timeout>();

function watch(file: string, step: string) {
  clearTimeout(timers.get(file));
  const giveUp = () => {
    process.stderr.write(`\n${file} has been stuck for ${LIMIT_MINUTES} minutes. Last heard of: ${step}\n`);
    // A worker that holds its thread would not notice that the run has ended.
    spawnSync("pkill", ["-KILL", "-P", String(process.pid)]);
    process.exit(1);
  };
  timers.set(file, setTimeout(giveUp, 60_000 * LIMIT_MINUTES).unref());
}

export const stuckFiles = {
  onTestModuleQueued: ({ moduleId }) => watch(moduleId, "its imports"),
  onTestCaseReady: ({ module, fullName }) => watch(module.moduleId, fullName),
  onTestModuleEnd: ({ moduleId }) => clearTimeout(timers.get(moduleId)),
};
