// Reads whole files, and words the failures of any file operation so that a user can act on them.

import { closeSync, openSync, readSync, statSync } from "node:fs";
import { checkSize } from "../../model/checks/sizes.js";
import { codeOf, InputError } from "../../model/public/errors.js";

export const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder. Check the path.",
  ENOTDIR: "part of the path is not a folder. Check the path.",
  ENAMETOOLONG: "the name is too long. Check the path.",
  EISDIR: "this is a folder. Name a file.",
  EEXIST: "a file is in the way. Choose another name.",
  EACCES: "permission is denied. Check who may use it.",
  EPERM: "permission is denied. Check that no other program has it open.",
  EROFS: "the disk is read-only. Choose another place.",
  ELOOP: "its symbolic links go round in a circle. Mend them, or choose another name.",
};
/** These are no fault of the input. */
const MISHAPS: Record<string, string> = {
  ENOSPC: "there is no space left on its disk. Make room, or choose another place.",
  EDQUOT: "your share of its disk is used up. Make room, or choose another place.",
  EFBIG: "it would be larger than a file may be here. Choose another place.",
  EIO: "the disk reports a fault. Choose another place.",
};

/** Runs a file operation, and turns the failures that are the user's to mend into input errors. */
export function onFile<Result>(path: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    const code = String(codeOf(error));
    if (code in MISHAPS) throw new Error(`${path}: ${MISHAPS[code]}`, { cause: error });
    throw code in CAUSES ? new InputError(path, CAUSES[code]) : error;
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
