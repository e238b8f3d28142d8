// A controller's state on disk, held by one process at a time.

import { existsSync, readdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { ControllerState } from "../../model/public/control.js";
import { InputError } from "../../model/public/errors.js";
import { destinationOf } from "./destination.js";
import { loadJson } from "./load.js";
import { lock } from "./lock.js";
import { writeAtomically } from "./output-file.js";

export interface StateFile {
  /** Undefined if there is no file yet. */
  read(): unknown;
  /** Returns when the disk has it. */
  write(state: ControllerState): void;
  close(): void;
}

export async function openStateFile(name: string, warn: (notice: string) => void): Promise<StateFile> {
  const { target: path, isStream } = destinationOf(name);
  if (isStream)
    throw new InputError(name, "it is a device or a pipe, from which a state cannot be read back. Name a file.");
  const close = await lock(name, warn);
  // A kill in the middle of a write leaves its draft behind.
  for (const file of readdirSync(dirname(path))) {
    if (file.replace(/\.\d+\.tmp$/, "/") === `${basename(path)}/`) rmSync(join(dirname(path), file), { force: true });
  }
  return {
    read: () => (existsSync(path) ? loadJson(name) : undefined),
    write: (state) => writeAtomically(name, `${JSON.stringify(state)}\n`),
    close,
  };
}
