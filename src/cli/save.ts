// The files that a command writes.

import { writePieces } from "../hosts/node/output-file.js";
import { renderReport } from "../hosts/node/report.js";
import type { ReportSubject } from "../model/public/reports.js";
import { asJob } from "./job.js";
import { tell } from "./output.js";

export function save(path: string, pieces: Iterable<string>): Promise<void> {
  const stopped = `Stopped before ${path} was written.`;
  return asJob("file", ({ signal }) => writePieces(path, pieces, signal), {
    stopped,
  });
}

export async function writeReport(path: string, subject: ReportSubject): Promise<void> {
  await save(path, [await asJob("report", () => renderReport(subject))]);
  tell(`Wrote ${path}`);
}
