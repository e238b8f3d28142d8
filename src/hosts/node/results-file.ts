// A sweep's CSV, written so that it survives a kill. Rows go to NAME.partial, NAME.checkpoint says whose they are, and
// the finished file takes its place in one step.

import {
  closeSync,
  createReadStream,
  existsSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { extname } from "node:path";
import type { Backend } from "../../kernels/backend.js";
import { VERSION } from "../../model/generated/version.js";
import { formatCount, plural } from "../../model/helpers/words.js";
import { codeOf, InputError } from "../../model/public/errors.js";
import { csvLine } from "../../output/csv/csv.js";
import { recheck } from "../../study/sweep/recheck.js";
import { columnsOf, type Row } from "../../study/sweep/rows.js";
import type { Study } from "../../study/sweep/study.js";
import { checkIsCheckpoint, readCheckpoint, writeCheckpoint } from "./checkpoint.js";
import { destinationOf } from "./destination.js";
import { onFile } from "./files.js";
import { lock, lockName } from "./lock.js";
import { modeFor, OutputFile, replaceWith, writePieces } from "./output-file.js";
import { partialRows } from "./partial-rows.js";

export interface ResultsFile {
  /** The cells that an earlier attempt had finished. */
  resumed: number;
  append(rows: string): void;
  finish(): void | Promise<void>;
  close(): void;
}

export interface Attempt {
  study: Study;
  backend: Backend;
  restart: boolean;
  signal: AbortSignal | undefined;
  /** Gets the rows of an earlier attempt. */
  recover: (row: Row) => void | Promise<void>;
  tell: (notice: string) => void;
}

const sideFiles = (name: string): [partial: string, checkpoint: string] => [`${name}.partial`, `${name}.checkpoint`];

/** Every file that writing the results touches. */
export function resultFiles(name: string): string[] {
  return destinationOf(name).isStream ? [name] : [name, ...sideFiles(name), lockName(name)];
}

async function* inPieces(header: string, rows: AsyncIterable<Row>): AsyncGenerator<string> {
  let piece = header;
  for await (const row of rows) {
    if ((piece += csvLine(row)).length < 1 << 16) continue;
    yield piece;
    piece = "";
  }
  yield piece;
}

/** A free name beside the results, such as `rows.0.2.0.csv`. */
function nameForOldRows(name: string, engine: string): string {
  const stem = `${name.slice(0, name.length - extname(name).length)}.${engine.replace(/[^\w.-]/g, "")}`;
  for (let copy = 1; ; copy++) {
    const free = `${stem}${copy > 1 ? `-${copy}` : ""}${extname(name)}`;
    if (!existsSync(free)) return free;
  }
}

/** Refuses rows of another study, and sets aside those that this version may not give. Returns whether the rows stay. */
async function adopt(name: string, header: string, { study, backend, signal, tell }: Attempt): Promise<boolean> {
  const [partial, checkpoint] = sideFiles(name);
  const refuse = (cause: string): never => {
    throw new InputError(partial, `${cause}. To discard its rows add --restart, or choose another --out.`);
  };
  const engine = readCheckpoint(checkpoint, study, refuse);
  if (engine === VERSION) return true;
  const { rows, recomputed, doubt } = await recheck(backend, study, () => partialRows(partial, study), signal);
  if (doubt) {
    const kept = nameForOldRows(name, engine);
    onFile(kept, () => renameSync(partial, kept));
    tell(
      `gridchase ${engine} computed ${plural(rows, "row")} of this sweep, and ${doubt}. They are computed again, and the old ones are kept in ${kept}.`,
    );
    return false;
  }
  await writePieces(partial, inPieces(header, partialRows(partial, study)), signal);
  tell(
    `Resuming ${plural(rows, "row")} of gridchase ${engine}. This version gives the same for ${recomputed < rows ? `a sample of ${formatCount(recomputed)}` : "all"} of them.`,
  );
  return true;
}

/** Returns the number of sound rows, and leaves only those in the file. */
async function recoverRows(partial: string, header: string, attempt: Attempt): Promise<number> {
  let [rows, bytes] = [0, 0];
  for await (const row of partialRows(partial, attempt.study)) {
    await attempt.recover(row);
    bytes += Buffer.byteLength(rows++ === 0 ? header + csvLine(row) : csvLine(row));
  }
  // By name, since Windows refuses to cut a file that is open for appending.
  onFile(partial, () => truncateSync(partial, bytes));
  return rows;
}

async function putInPlace(partial: string, name: string): Promise<void> {
  try {
    onFile(name, () => replaceWith(partial, destinationOf(name)));
  } catch (error) {
    // The name is a link to another disk.
    if (codeOf(error) !== "EXDEV") throw error;
    await writePieces(name, createReadStream(partial));
    rmSync(partial);
  }
}

async function openResumable(
  name: string,
  header: string,
  attempt: Attempt,
  release: () => void,
): Promise<ResultsFile> {
  const [partial, checkpoint] = sideFiles(name);
  if (attempt.restart) rmSync(partial, { force: true });
  const resumes = existsSync(partial) && (await adopt(name, header, attempt));
  if (!resumes && existsSync(checkpoint) && !attempt.restart) checkIsCheckpoint(checkpoint);
  writeCheckpoint(checkpoint, attempt.study);
  const resumed = resumes ? await recoverRows(partial, header, attempt) : 0;
  let file: number | undefined = onFile(partial, () => openSync(partial, "a", modeFor(destinationOf(name)) | 0o600));
  const append = (rows: string): void => void onFile(partial, () => file === undefined || writeFileSync(file, rows));
  const closeFile = (): void => {
    if (file !== undefined) closeSync(file);
    file = undefined;
  };
  return {
    resumed,
    append,
    async finish() {
      onFile(partial, () => file === undefined || fsyncSync(file));
      closeFile();
      await putInPlace(partial, name);
      rmSync(checkpoint, { force: true });
    },
    close() {
      closeFile();
      release();
    },
  };
}

/** The caller writes the header, unless rows were resumed. A device or a pipe gets the rows as they come, and cannot resume. */
export async function openResults(name: string, attempt: Attempt): Promise<ResultsFile> {
  if (destinationOf(name).isStream) {
    const stream = new OutputFile(name);
    return { resumed: 0, append: (rows) => stream.write(rows), finish() {}, close: stream.close };
  }
  const release = await lock(name, attempt.tell);
  try {
    return await openResumable(name, csvLine(columnsOf(attempt.study.axes)), attempt, release);
  } catch (error) {
    release();
    throw error;
  }
}
