// Whether this version gives the rows that another did.

import type { Backend } from "../../kernels/backend.js";
import { formatCount, show } from "../../model/helpers/words.js";
import { inlineExecutor, unlessAborted } from "../parallel/executor.js";
import { cellCount } from "./axes.js";
import { cellsTask } from "./cells.js";
import { sweepMs } from "./chunks.js";
import { columnsOf, type Row } from "./rows.js";
import { policiesOf, type Study } from "./study.js";

/** All rows are computed again if that takes no longer than this, and else a sample that does. */
const BUDGET_MS = 10_000;
const LEAST_SAMPLE = 16;

export interface Recheck {
  rows: number;
  recomputed: number;
  /** Why the rows cannot stay, as a clause. */
  doubt?: string;
}

/** A spread is a difference of costs, so it is only as exact as they are. */
function agree(was: Row[number], now: Row[number], size: number): boolean {
  if (typeof was !== "number" || typeof now !== "number") return was === now;
  return Math.abs(was - now) <= 1e-9 * Math.abs(now) + 1e-14 * size;
}

export async function recheck(
  backend: Backend,
  study: Study,
  read: () => AsyncIterable<Row>,
  signal?: AbortSignal,
): Promise<Recheck> {
  const result: Recheck = { rows: 0, recomputed: 0 };
  for await (const _ of read()) result.rows++;
  const wanted = Math.max(LEAST_SAMPLE, (BUDGET_MS * cellCount(study.axes)) / sweepMs(backend.name, study, 0));
  // A sample says little of rows that are allowed to improve one by one.
  if (wanted < result.rows && (study.general || policiesOf(study).includes("adaptive")))
    return { ...result, doubt: "this version may find better schedules" };
  const executor = inlineExecutor(cellsTask(backend, study));
  const columns = columnsOf(study.axes);
  let row = 0;
  try {
    for await (const old of read()) {
      // Steps of the golden ratio fall in line with no axis.
      if (((row++ * 0.6180339887) % 1) * result.rows >= wanted) continue;
      const [fresh] = await unlessAborted(executor.run({ from: row - 1, count: 1 }), signal);
      result.recomputed++;
      const size = Math.abs(Number(fresh[columns.lastIndexOf("cost_mean")]));
      const i = fresh.findIndex((value, column) => !agree(old[column], value, size));
      if (i < 0) continue;
      const change = `${columns[i]} was ${show(old[i])} and is now ${show(fresh[i])}`;
      return { ...result, doubt: `this version gives other results: in row ${formatCount(row)}, ${change}` };
    }
  } finally {
    await executor.close();
  }
  return result;
}
