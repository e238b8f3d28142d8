import type { ReportSubject } from "../model/reports.js";
import { writeAtomically } from "../node/files.js";
import { renderReport } from "../node/report.js";
import { tell } from "./output.js";

export async function writeReport(path: string, subject: ReportSubject): Promise<void> {
  writeAtomically(path, await renderReport(subject));
  tell(`Wrote ${path}`);
}
