// Lets `npm start` and `npm test` work on a fresh clone: installs and builds, but only what is missing or stale.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const SOURCES = ["app", "assembly", "src", "scripts", "asconfig.json", "package.json"];

/** @type {(path: string) => number} */
function lastChange(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  return Math.max(0, ...readdirSync(path).map((name) => lastChange(join(path, name))));
}

/** @type {(command: string) => void} */
function run(command) {
  // Standard output is kept for the results of the command that follows.
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (lastChange("node_modules/.package-lock.json") < lastChange("package-lock.json")) run("npm ci --include=dev");

const built = lastChange("dist") > 0 ? lastChange("build/complete") : 0;
if (SOURCES.some((path) => lastChange(path) > built)) run("node scripts/build.mjs");
