// A controller's state on disk, held by one process at a time.
import { existsSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { ControllerState } from "../../model/public/control.js";
import { writeAtomically } from "./files.js";
import { loadJson } from "./load.js";
import { lock } from "./lock.js";

export interface StateFile {
  /** Undefined if there is no file yet. */
  read(): unknown;
  /** Returns when the disk has it. */
  write(state: ControllerState): void;
  close(): void;
}

export function openStateFile(name: string): StateFile {
  const path = existsSync(name) ? realpathSync(name) : name;
  const close = lock(path);
  // A kill in the middle of a write leaves its draft behind.
  for (const file of readdirSync(dirname(path))) {
    if (file.replace(/\.\d+\.tmp$/, "/") === `${basename(path)}/`) rmSync(join(dirname(path), file), { force: true });
  }
  return {
    read: () => (existsSync(path) ? loadJson(name) : undefined),
    write: (state) => writeAtomically(path, `${JSON.stringify(state)}\n`),
    close,
  };
}
