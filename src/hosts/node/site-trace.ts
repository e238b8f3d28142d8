// The trace of a command or a study: the user's files, or the built-in example.

import { type Reading, readSeries, REQUIRED_SERIES } from "../../input/trace.js";
import { checkTrace } from "../../model/checks/trace.js";
import { exampleTrace } from "../../model/example/campus.js";
import type { SeriesKey, Trace } from "../../model/public/trace.js";
import { tracePieces } from "../../output/csv/trace.js";
import { hasSources, type LoadOptions, loadSeries } from "./load.js";

/** The example goes through the reader, so that it can be cut and resampled like any file. */
export async function loadOrExample(
  path: string | undefined,
  options: LoadOptions,
  required: SeriesKey[],
  folder?: string,
): Promise<Reading & { files: string[] }> {
  if (path !== undefined || hasSources(options)) return loadSeries(path, options, required, folder);
  const example = exampleTrace();
  const reading = readSeries([...tracePieces(example)].join(""), { ...options, name: "example" }, required);
  reading.trace.notices.unshift(...(example.notices ?? []));
  return { ...reading, files: [] };
}

export async function loadSiteTrace(
  path: string | undefined,
  options: LoadOptions,
  folder?: string,
): Promise<{ trace: Trace<Float64Array>; files: string[] }> {
  if (path === undefined && Object.keys(options).length === 0) return { trace: exampleTrace(), files: [] };
  const { trace, files } = await loadOrExample(path, options, REQUIRED_SERIES, folder);
  return { trace: checkTrace(trace), files };
}
