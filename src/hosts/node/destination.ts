// What the name of an output stands for, and whether it may be written.

import {
  type BigIntStats,
  closeSync,
  fstatSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  rmSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../../model/public/errors.js";
import { CAUSES, onFile } from "./files.js";

export interface Destination {
  /** As the user gave it. */
  name: string;
  /** Where its symbolic links lead, whether or not a file is there yet. */
  target: string;
  existing: BigIntStats | undefined;
  /** A device, a pipe, or a file that the shell opened for us. It is added to, and never replaced. */
  isStream: boolean;
  /** 1 or 2, if it is where standard output or standard error goes. */
  descriptor: number | undefined;
}

const OPEN_FILE = /^\/(dev|proc\/.+)\/fd\/\d+$/;

/** File numbers on Windows need all 64 bits, and some disks give 0 for every file. */
export function isSameFile(a: BigIntStats | undefined, b: BigIntStats | undefined): boolean {
  return a !== undefined && a.ino !== 0n && a.ino === b?.ino && a.dev === b.dev;
}

export const statsOf = (path: string): BigIntStats | undefined =>
  statSync(path, { bigint: true, throwIfNoEntry: false });

function follow(path: string): string {
  if (!statsOf(dirname(path))) return resolve(path);
  const folder = realpathSync.native(dirname(path));
  const real = join(folder, basename(path));
  const isLink = !OPEN_FILE.test(real) && lstatSync(real, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? follow(resolve(folder, readlinkSync(real))) : real;
}

export function destinationOf(name: string): Destination {
  return onFile(name, () => {
    const existing = statsOf(name);
    const target = follow(name);
    const descriptor = [1, 2].find((each) => isSameFile(existing, fstatSync(each, { bigint: true })));
    const isStream =
      existing !== undefined && (!existing.isFile() || descriptor !== undefined || OPEN_FILE.test(target));
    return { name, target, existing, isStream, descriptor };
  });
}

/** Containers that share a folder have the same process ids, so the number is random. */
export const draftName = (target: string): string => `${target}.${Math.floor(Math.random() * 1e9)}.tmp`;

function checkWritable({ name, target, existing, isStream }: Destination): void {
  if (existing?.isDirectory()) throw new InputError(name, CAUSES.EISDIR);
  if (isStream) return;
  if (!statsOf(dirname(target))?.isDirectory())
    throw new InputError(name, "its folder does not exist. Create it, or choose another place.");
  // Permission bits do not tell the whole story, so it is tried.
  const trial = draftName(target);
  onFile(name, () => closeSync(openSync(trial, "wx")));
  rmSync(trial);
}

/** Refuses, before any work is done, outputs that cannot be written or that would replace an input or each other. */
export function checkDestinations(
  outputs: readonly (string | undefined)[],
  inputs: readonly (string | undefined)[],
): void {
  const taken = inputs.flatMap((name) => (name === undefined ? [] : destinationOf(name)));
  for (const name of outputs) {
    if (name === undefined) continue;
    const output = destinationOf(name);
    checkWritable(output);
    const clashes = ({ target, existing }: Destination): boolean =>
      target === output.target || isSameFile(existing, output.existing);
    if (output.existing?.isFile() !== false && taken.some(clashes))
      throw new InputError(
        name,
        "the command uses this file for something else too, which would be lost. Choose another name.",
      );
    taken.push(output);
  }
}
