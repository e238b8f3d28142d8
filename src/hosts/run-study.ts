import { hostname } from "node:os";
import { resolve } from "node:path";
import * as v from "valibot";
import { check, flag, numberIn, record, text } from "../model/checks/schema.js";
import type { EngineOptions, JobControl } from "../model/public/options.js";
import type { Plant } from "../model/public/plant.js";
import type { SweepRow, SweepSummary } from "../model/public/study-results.js";
import type { Trace } from "../model/public/trace.js";
import type { BackendName } from "../model/public/vocabulary.js";
import { csvLine } from "../output/csv/csv.js";
import { callback, controlEntries } from "../study/parallel/job-control.js";
import { openRuntime } from "../study/parallel/runtime.js";
import { optimumAdvice } from "../study/sweep/chunks.js";
import { columnsOf, namedRow, type Row } from "../study/sweep/rows.js";
import { Standings } from "../study/sweep/standings.js";
import { runCells, summaryOf } from "../study/sweep/sweep.js";
import { checkDestinations } from "./node/destination.js";
import { nodeThreads } from "./node/pool.js";
import { openResults, resultFiles } from "./node/results-file.js";
import { loadStudy } from "./node/study-file.js";

export interface RunStudyOptions extends EngineOptions, JobControl {
  /** The CSV file to write. A sweep that was stopped resumes from the rows that it left beside this file. */
  out?: string;
  /** Discards those rows instead. */
  restart?: boolean;
  /** Overrules the study's own `optimum`. */
  optimum?: boolean;
  /** Receives each row in grid order, resumed ones included. If it returns a promise, the sweep waits for that. */
  onRow?: (row: SweepRow) => void;
  /** A Redis URL. The cells are then computed by `gridchase worker` on any machines. Needs bullmq and ioredis. */
  redis?: string;
  /** How long to wait for a worker, or for a lost Redis. Default 60. */
  waitSeconds?: number;
  /** Receives word of such waits as they happen, and of what would save time. */
  onNotice?: (notice: string) => void;
}

export interface RunStudyResult extends SweepSummary {
  /** The cells that an earlier attempt had finished. */
  resumedCells: number;
  /** What the study file named. */
  plant: Plant;
  trace: Trace;
}

const optionsSchema = record({
  ...controlEntries,
  backend: v.optional(v.unknown()),
  out: v.optional(text()),
  restart: v.optional(flag(), false),
  optimum: v.optional(flag()),
  redis: v.optional(text()),
  waitSeconds: v.optional(numberIn(1, 1e7), 60),
  onNotice: callback<(notice: string) => void>(),
  onRow: callback<(row: SweepRow) => void | Promise<void>>(),
});

/** `alsoWritten` names what the caller will write afterwards, so that it is checked against the study's files. @internal */
export async function sweepFile(path: string, input: RunStudyOptions, alsoWritten?: string): Promise<RunStudyResult> {
  const options = check(optionsSchema, input, "");
  const { redis: url, waitSeconds, out, restart, signal, onNotice: tell = () => {} } = options;
  const runtime = await openRuntime({ backend: options.backend as BackendName | undefined }, nodeThreads, true);
  const { study, inputs } = await loadStudy(path, options.optimum === undefined ? {} : { optimum: options.optimum });
  for (const notice of optimumAdvice(runtime.backend.name, study)) tell(notice);
  checkDestinations([...(out === undefined ? [] : resultFiles(out)), alsoWritten], inputs);
  const columns = columnsOf(study.axes);
  const standings = new Standings(study);
  const take = (row: Row): void | Promise<void> => {
    standings.add(row);
    return options.onRow?.(namedRow(columns, row));
  };
  const attempt = { study, backend: runtime.backend, restart, signal, recover: take, tell };
  const file = out === undefined ? undefined : await openResults(out, attempt);
  try {
    const first = file?.resumed ?? 0;
    if (first === 0) file?.append(csvLine(columns));
    const accept = async (rows: Row[]): Promise<void> => {
      file?.append(rows.map(csvLine).join(""));
      for (const row of rows) await take(row);
    };
    const owner = `${hostname()} ${out === undefined ? process.pid : resolve(out)}`;
    const executor =
      url === undefined
        ? undefined
        : await (await import("./cluster/executor.js")).redisExecutor(study, { url, owner, waitSeconds, tell });
    await runCells(runtime, study, { ...options, first, accept, executor });
    await file?.finish();
    return { ...summaryOf(study, standings), resumedCells: first, plant: study.plant, trace: study.trace };
  } finally {
    file?.close();
  }
}

/** Sweeps a study file, in flat memory, on a pool of threads or across machines. */
export function runStudy(path: string, options: RunStudyOptions = {}): Promise<RunStudyResult> {
  return sweepFile(path, options);
}
