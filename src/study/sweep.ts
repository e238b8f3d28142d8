import type { JobControl, SweepOptions } from "../model/requests.js";
import { check, record } from "../model/schema.js";
import type { SweepResult, SweepRow, SweepSummary } from "../model/study-results.js";
import { type Executor, runInOrder } from "../parallel/executor.js";
import { callback, chooseExecutor, controlEntries, type Runtime } from "../parallel/runtime.js";
import { cellCount, cellValues } from "./axes.js";
import { cellsTask } from "./cells.js";
import { cellRanges, sweepMs } from "./chunks.js";
import { describeError } from "./forecast-error.js";
import { BestRows, columnsOf, namedRow, type Row } from "./rows.js";
import { cellSettings, cellSite, openStudy, type Study, studyEntries } from "./study.js";

export interface SweepPass extends JobControl {
  /** The first cell to compute. */
  first: number;
  accept(rows: Row[]): void | Promise<void>;
  /** Default: this machine. */
  executor?: Executor<Row[]>;
}

/** Computes the cells, and hands their rows over in grid order. */
export async function runCells(runtime: Runtime, study: Study, pass: SweepPass): Promise<void> {
  const { backend } = runtime;
  const estimatedMs = sweepMs(backend.name, study, pass.first);
  const executor =
    pass.executor ??
    (await chooseExecutor(
      runtime,
      { kind: "cells", job: study },
      cellsTask(backend, study),
      estimatedMs,
      pass.workers,
    ));
  const ranges = cellRanges(backend.name, study, pass.first);
  await runInOrder(executor, { total: cellCount(study.axes), ranges, accept: (rows) => pass.accept(rows) }, pass);
}

/** The notices are those of the first and last cells. */
export function summaryOf(study: Study, best: BestRows): SweepSummary {
  const cells = cellCount(study.axes);
  const notices = [0, cells - 1].flatMap((cell) => {
    const values = cellValues(study.axes, cell);
    const site = cellSite(study, values);
    return [...site.notices, ...describeError(site, cellSettings(study, values)).notices];
  });
  return {
    cells,
    axes: study.axes.map(({ name }) => name),
    columns: columnsOf(study.axes),
    best: best.list(),
    notices: [...new Set(notices)],
  };
}

const optionsSchema = record({ ...studyEntries, ...controlEntries, onRow: callback<(row: SweepRow) => void>() });

export async function sweep(runtime: Runtime, input: SweepOptions): Promise<SweepResult> {
  const options = check(optionsSchema, input, "");
  const study = openStudy(options);
  const columns = columnsOf(study.axes);
  const best = new BestRows(columns);
  const rows: SweepRow[] = [];
  const onRow = options.onRow ?? ((row) => void rows.push(row));
  const accept = (part: Row[]): void => {
    for (const row of part) {
      best.add(row);
      onRow(namedRow(columns, row));
    }
  };
  await runCells(runtime, study, { ...options, first: 0, accept });
  return { ...summaryOf(study, best), rows };
}
