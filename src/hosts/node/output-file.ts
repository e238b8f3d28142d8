// Writes an output. Readers of a file see the old one or the whole new one, whenever the process or the machine stops.

import { chmodSync, chownSync, closeSync, fsyncSync, openSync, renameSync, rmSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import { isatty } from "node:tty";
import { printableLines } from "../../model/helpers/words.js";
import { codeOf } from "../../model/public/errors.js";
import { type Destination, destinationOf, draftName } from "./destination.js";
import { onFile } from "./files.js";

/** Node makes a standard stream non-blocking, so a slow reader must be waited for. One that has left gets nothing more. */
function writeAll(file: number, content: string | Uint8Array): void {
  const bytes = typeof content === "string" ? Buffer.from(isatty(file) ? printableLines(content) : content) : content;
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(file, bytes, written);
    } catch (error) {
      if (codeOf(error) === "EPIPE") return;
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** A file that is to take the destination's place is no more open to others than that is. */
export function modeFor({ existing }: Destination): number {
  return existing ? Number(existing.mode) & 0o777 : 0o666;
}

/** Puts a finished, closed file in the destination's place, with its permissions and, where allowed, its owner. */
export function replaceWith(finished: string, destination: Destination): void {
  const { target, existing } = destination;
  if (existing) {
    try {
      chmodSync(finished, modeFor(destination));
      chownSync(finished, Number(existing.uid), Number(existing.gid));
    } catch {
      // Only root may give a file away, and some disks keep neither.
    }
  }
  renameSync(finished, target);
  // The rename lasts only once the folder is on disk too. Windows cannot open a folder, and needs no such step.
  if (process.platform === "win32") return;
  const folder = openSync(dirname(target), "r");
  try {
    fsyncSync(folder);
  } finally {
    closeSync(folder);
  }
}

export class OutputFile {
  readonly #destination: Destination;
  readonly #draft: string | undefined;
  #file: number | undefined;

  constructor(name: string) {
    const destination = (this.#destination = destinationOf(name));
    const draft = (this.#draft = destination.isStream ? undefined : draftName(destination.target));
    this.#file = onFile(name, () =>
      draft ? openSync(draft, "wx", modeFor(destination)) : (destination.descriptor ?? openSync(name, "a")),
    );
    process.on("exit", this.close);
  }

  write(content: string | Uint8Array): void {
    onFile(this.#destination.name, () => this.#file === undefined || writeAll(this.#file, content));
  }

  /** Returns when the disk has it. */
  finish(): void {
    const draft = this.#draft;
    if (draft === undefined) return;
    onFile(this.#destination.name, () => {
      if (this.#file !== undefined) fsyncSync(this.#file);
      this.#closeFile();
      replaceWith(draft, this.#destination);
    });
  }

  /** Discards whatever was not finished. */
  readonly close = (): void => {
    process.off("exit", this.close);
    this.#closeFile();
    if (this.#draft !== undefined) rmSync(this.#draft, { force: true });
  };

  #closeFile(): void {
    if (this.#file !== undefined && this.#file !== this.#destination.descriptor) closeSync(this.#file);
    this.#file = undefined;
  }
}

export function writeAtomically(name: string, text: string): void {
  const file = new OutputFile(name);
  try {
    file.write(text);
    file.finish();
  } finally {
    file.close();
  }
}

/** For long outputs. It gives way between pieces, so that a signal is heard. */
export async function writePieces(
  name: string,
  pieces: Iterable<string> | AsyncIterable<string | Uint8Array>,
  signal?: AbortSignal,
): Promise<void> {
  const file = new OutputFile(name);
  try {
    for await (const piece of pieces) {
      file.write(piece);
      await new Promise(setImmediate);
      signal?.throwIfAborted();
    }
    file.finish();
  } finally {
    file.close();
  }
}
