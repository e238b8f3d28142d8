// A sweep's CSV, written so that it survives a kill. Rows go to NAME.partial, NAME.checkpoint says whose they are, and
// the finished file takes its place in one step.
import { createHash } from "node:crypto";
import {
  closeSync,
  createReadStream,
  existsSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { formatVersion, check, record, text } from "../../model/checks/schema.js";
import { VERSION } from "../../model/generated/version.js";
import { InputError } from "../../model/public/errors.js";
import { SERIES_KEYS } from "../../model/public/trace.js";
import { csvLine } from "../../output/csv/csv.js";
import { cellCount, cellValues } from "../../study/sweep/axes.js";
import { columnsOf, type Row } from "../../study/sweep/rows.js";
import type { Study } from "../../study/sweep/study.js";
import { onFile, writeAtomically } from "./files.js";
import { loadJson } from "./load.js";
import { lock } from "./lock.js";

function digest(parts: readonly (string | Float64Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}

const checkpointSchema = record({
  version: formatVersion(),
  engine: text(),
  study: text(),
  plant: text(),
  trace: text(),
});

/** Everything that the rows depend on, as it was understood rather than as it was spelt. */
function fingerprint({ settings, axes, plant, trace }: Study): Record<"study" | "plant" | "trace", string> {
  const clock = JSON.stringify([trace.slotHours, trace.start, trace.clockChanges, ...(trace.demandCharges ?? [])]);
  return {
    study: digest([JSON.stringify([settings, axes.map(({ name, values }) => [name, values])])]),
    plant: digest([JSON.stringify(plant)]),
    trace: digest([clock, ...SERIES_KEYS.flatMap((key) => (trace[key] ? [key, trace[key]] : []))]),
  };
}

async function* wholeLines(path: string): AsyncGenerator<string> {
  let rest = "";
  for await (const piece of createReadStream(path, "utf8")) {
    const lines = (rest + String(piece)).split("\n");
    rest = lines.pop() ?? "";
    yield* lines;
  }
}

/** The row on this line, if it is exactly what would be written for this cell. */
function parseRow(study: Study, line: string, cell: number, columns: number): Row | undefined {
  const values = cellValues(study.axes, cell);
  const results = line
    .split(",")
    .slice(values.length)
    .map((field) => (field === "" ? null : /^[a-z-]+$/.test(field) ? field : Number(field)));
  const row = [...values, ...results];
  return row.length === columns && csvLine(row) === `${line}\n` ? row : undefined;
}

export class ResultsFile {
  readonly #path: string;
  readonly #partial: string;
  readonly #checkpoint: string;
  readonly #release: () => void;
  #file: number | undefined;

  constructor(path: string) {
    this.#path = path;
    this.#partial = `${path}.partial`;
    this.#checkpoint = `${path}.checkpoint`;
    this.#release = lock(path);
  }

  /** Passes the rows of an earlier attempt to `recover`, and returns how many there were. */
  async open(study: Study, restart: boolean, recover: (row: Row) => void): Promise<number> {
    if (restart) rmSync(this.#partial, { force: true });
    if (existsSync(this.#partial)) this.#checkSameStudy(study);
    else
      writeAtomically(this.#checkpoint, `${JSON.stringify({ version: 1, engine: VERSION, ...fingerprint(study) })}\n`);
    const file = (this.#file = onFile(this.#partial, () => openSync(this.#partial, "a")));
    const columns = columnsOf(study.axes);
    const header = csvLine(columns);
    let [bytes, cells, heading] = [0, 0, ""];
    for await (const line of wholeLines(this.#partial)) {
      if (heading !== header) {
        heading += `${line}\n`;
        if (!header.startsWith(heading)) break;
        if (heading === header) bytes = Buffer.byteLength(header);
        continue;
      }
      const row = cells < cellCount(study.axes) ? parseRow(study, line, cells, columns.length) : undefined;
      if (!row) break;
      recover(row);
      bytes += Buffer.byteLength(line) + 1;
      cells++;
    }
    // Whatever follows the last sound row was cut short by the kill.
    ftruncateSync(file, bytes);
    if (bytes === 0) this.append(header);
    return cells;
  }

  append(rows: string): void {
    if (this.#file !== undefined) writeFileSync(this.#file, rows);
  }

  finish(): void {
    if (this.#file !== undefined) fsyncSync(this.#file);
    this.#closeFile();
    onFile(this.#path, () => renameSync(this.#partial, this.#path));
    rmSync(this.#checkpoint, { force: true });
  }

  close(): void {
    this.#closeFile();
    this.#release();
  }

  #closeFile(): void {
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
  }

  #checkSameStudy(study: Study): void {
    const refuse = (cause: string): never => {
      throw new InputError(this.#partial, `${cause}. To discard its rows add --restart, or choose another --out.`);
    };
    let saved: Record<string, unknown> = {};
    try {
      saved = check(checkpointSchema, loadJson(this.#checkpoint), this.#checkpoint);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refuse(`it cannot be resumed without its checkpoint (${error.message})`);
    }
    const changed = Object.entries(fingerprint(study)).flatMap(([part, hash]) => (saved[part] === hash ? [] : part));
    if (changed.length > 0) refuse(`it holds an unfinished sweep, but the ${changed.join(" and the ")} changed since`);
  }
}
