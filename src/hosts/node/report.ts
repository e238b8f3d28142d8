import { watched } from "../../model/helpers/steps.js";
import type { ReportSubject } from "../../model/public/reports.js";

/** Plot draws into a DOM, and Node has none. @internal */
export async function createDocument(): Promise<Document> {
  const { parseHTML } = await import("linkedom");
  return parseHTML("<!doctype html><html><body></body></html>").document;
}

/** One self-contained HTML page of results. The chart libraries load on the first call. */
export async function renderReport(subject: ReportSubject): Promise<string> {
  const report = await import("../../output/report/report.js");
  const document = await createDocument();
  return watched(() => report.renderReport(subject, { document }));
}
