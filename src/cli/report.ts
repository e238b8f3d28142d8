import { writeAtomically } from "../hosts/node/files.js";
import { renderReport } from "../hosts/node/report.js";
import type { ReportSubject } from "../model/public/reports.js";
import { tell } from "./output.js";

export async function writeReport(path: string, subject: ReportSubject): Promise<void> {
  writeAtomically(path, await renderReport(subject));
  tell(`Wrote ${path}`);
}
