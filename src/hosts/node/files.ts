// Reading and writing whole files, with errors that a user can act on.
import {
  closeSync,
  fsyncSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { checkSize } from "../../model/checks/sizes.js";
import { codeOf, InputError } from "../../model/public/errors.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder. Check the path.",
  ENOTDIR: "part of the path is not a folder. Check the path.",
  ENAMETOOLONG: "the name is too long. Check the path.",
  EISDIR: "this is a folder. Name a file.",
  EEXIST: "a file is in the way. Choose another name.",
  EACCES: "permission is denied. Check who may use it.",
  EPERM: "permission is denied. Check that no other program has it open.",
  EROFS: "the disk is read-only. Choose another place.",
};

/** Runs a file operation, and turns the failures that are the user's to mend into input errors. */
export function onFile<Result>(path: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    const cause = CAUSES[String(codeOf(error))];
    throw cause ? new InputError(path, cause) : error;
  }
}

export function readBytes(path: string, limit: number): Uint8Array {
  const checkBytes = (size: number): void =>
    checkSize(path, size, limit, "bytes", "Check that it is the right file, or split it.");
  return onFile(path, () => {
    const { size } = statSync(path);
    checkBytes(size);
    const file = openSync(path, "r");
    try {
      // A pipe has no size, so the limit is also checked along the way.
      const pieces: Buffer[] = [];
      for (let total = 0; ;) {
        const piece = Buffer.allocUnsafe(Math.max(size - total, 1 << 16));
        const count = readSync(file, piece);
        if (count === 0) return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
        checkBytes((total += count));
        pieces.push(piece.subarray(0, count));
      }
    } finally {
      closeSync(file);
    }
  });
}

/** Runs `write` on an open file, and returns only when the disk has it. */
function writeThrough(path: string, flags: string, write: (file: number) => void): void {
  const file = openSync(path, flags);
  try {
    write(file);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/** Readers see the old file or the whole new one, whenever the process or the machine stops. */
export function writeAtomically(path: string, content: string | Iterable<string>): void {
  const pieces = typeof content === "string" ? [content] : content;
  onFile(path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe cannot be replaced, only written to.
    if (existing && !existing.isFile()) return writeFileSync(path, [...pieces].join(""));
    const target = existing ? realpathSync(path) : path;
    const draft = `${target}.${process.pid}.tmp`;
    try {
      writeThrough(draft, "w", (file) => {
        for (const piece of pieces) writeFileSync(file, piece);
      });
      renameSync(draft, target);
    } catch (error) {
      rmSync(draft, { force: true });
      throw error;
    }
    // The rename lasts only once the folder is on disk too. Windows cannot open a folder, and needs no such step.
    if (process.platform !== "win32") writeThrough(dirname(target), "r", () => {});
  });
}

/** Refuses, before any work is done, an output that cannot be written or that would replace one of the inputs. */
export function checkOutput(path: string, inputs: readonly (string | undefined)[]): void {
  if (!onFile(path, () => statSync(dirname(path), { throwIfNoEntry: false }))?.isDirectory()) {
    throw new InputError(path, "its folder does not exist. Create it, or choose another place.");
  }
  const output = statSync(path, { throwIfNoEntry: false });
  if (output?.isDirectory()) throw new InputError(path, CAUSES.EISDIR);
  for (const input of inputs) {
    const stats = input === undefined ? undefined : onFile(input, () => statSync(input, { throwIfNoEntry: false }));
    const same = output
      ? output.isFile() && stats?.ino === output.ino && stats.dev === output.dev
      : input !== undefined && resolve(input) === resolve(path);
    if (same) {
      throw new InputError(
        path,
        "the command uses this file for something else too, which would be lost. Choose another name.",
      );
    }
  }
}
