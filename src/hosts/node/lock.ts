// Keeps two processes from using one file. The operating system holds the lock, so it works between containers, and
// ends with its process however that ends.

import { spawnSync } from "node:child_process";
import { closeSync, existsSync, fstatSync, openSync, rmSync } from "node:fs";
import { InputError, messageOf } from "../../model/public/errors.js";
import { destinationOf, isSameFile, statsOf } from "./destination.js";
import { onFile } from "./files.js";

export const lockName = (name: string): string => `${destinationOf(name).target}.lock`;

/**
 * The library has no build for Alpine or 32-bit ARM, but every Linux has the program flock. Its lock belongs to the open
 * file that it is handed, and so stays with this process. Undefined where it cannot be had.
 */
function lockByProgram(file: number): boolean | undefined {
  if (process.platform !== "linux") return undefined;
  const program = ["/usr/bin/flock", "/bin/flock"].find((path) => existsSync(path)) ?? "flock";
  const { status, stderr } = spawnSync(program, ["-n", "3"], { stdio: ["ignore", "ignore", "pipe", file] });
  return status === 0 || (status === 1 && stderr.length === 0 ? false : undefined);
}

/** Returns the function that lets go. Where the system has no locks, it warns and goes on without. */
export async function lock(name: string, warn: (notice: string) => void): Promise<() => void> {
  const path = lockName(name);
  const file = onFile(name, () => openSync(path, "a+"));
  // The two kinds of lock do not see each other. Both are taken, in case an Alpine container shares a file with its host.
  const byProgram = lockByProgram(file);
  let granted = byProgram ?? true;
  try {
    granted &&= (await import("fs-native-extensions")).tryLock(file);
  } catch (error) {
    const [reason] = messageOf(error).split("\n");
    if (byProgram === undefined)
      warn(`Warning: ${name} cannot be locked here (${reason}). Make sure that only one process uses it.`);
  }
  const stats = fstatSync(file, { bigint: true });
  if (!granted || !(stats.ino === 0n || isSameFile(stats, statsOf(path)))) {
    closeSync(file);
    // The last holder removed the file just after it was opened here.
    if (granted) return lock(name, warn);
    throw new InputError(name, "it is in use by another process. Stop that one first, or choose another file.");
  }
  const release = (): void => {
    process.off("exit", release);
    // A file with anything in it only happens to have this name.
    if (stats.size === 0n) rmSync(path, { force: true });
    closeSync(file);
  };
  process.on("exit", release);
  return release;
}
