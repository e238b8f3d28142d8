// All the work of the app. Each job runs on a Web Worker.
import {
  type AppraisalResult,
  createEngine,
  type FileColumn,
  type FileSource,
  InputError,
  listColumns,
  type Plant,
  type Progress,
  readTraceAsync,
  scheduleToCsv,
  type Trace,
} from "gridchase";
import { renderReport, type ReportSubject } from "gridchase/report";
import { parseHTML } from "linkedom/worker";
import type { Reading, Study } from "./inputs.js";

type Job<Input, Result> = (input: Input, onProgress: (progress: Progress) => void) => Promise<Result>;

/** What a command would assume with a notice, the page asks. */
async function traceOf({ options, unitless, addedPerKwh, sells }: Reading): Promise<Trace<Float64Array>> {
  const trace = await readTraceAsync(options);
  const ask = (problem: string, option: string): never => {
    throw new InputError("", problem, { option, answers: [] });
  };
  if (unitless.length > 0) ask("The file does not give the unit.", `${unitless[0]}Unit`);
  if (trace.start === undefined) ask("The file has no dates.", options.slotMinutes ? "year" : "slotMinutes");
  if (sells) trace.exportPricePerKwh = trace.pricePerKwh;
  if (addedPerKwh) trace.pricePerKwh = trace.pricePerKwh.map((price) => price + addedPerKwh);
  return trace;
}

async function siteOf({
  reading,
  plant,
  pricesPublished,
}: Study): Promise<{ plant: Plant; trace: Trace; pricesPublished?: string }> {
  return { plant, trace: await traceOf(reading), pricesPublished };
}

const reportOn = (subject: ReportSubject): string =>
  renderReport(subject, { document: parseHTML("<html></html>").document });

export const columns: Job<{ file: FileSource; sheet?: string }, FileColumn[]> = ({ file, sheet }) =>
  listColumns(file, { sheet });

export const readings: Job<Reading, Trace<Float64Array>> = traceOf;

export type Bill = Pick<AppraisalResult, "bill" | "months" | "yearScale"> & { trace: Trace<Float64Array> };

/** Of the site as it is, without a plant. */
export const bill: Job<Study, Bill> = async ({ reading, plant }) => {
  const trace = await traceOf(reading);
  const result = (await createEngine()).appraise({ plant, trace, policy: "grid-only", whatIf: false });
  return { bill: result.bill, months: result.months, yearScale: result.yearScale, trace };
};

/** `plant` is the one that the report is about. */
export interface Verdict {
  report: string;
  plant: Plant;
}

export const verdict: Job<Study, Verdict> = async (study, onProgress) => {
  const site = await siteOf(study);
  const appraisal = await (await createEngine()).appraiseAsync({ ...site, onProgress });
  appraisal.notices.unshift(...study.notices);
  return { report: reportOn({ ...site, appraisal }), plant: site.plant };
};

export const size: Job<Study, Verdict> = async (study, onProgress) => {
  const site = await siteOf(study);
  const sizing = await (await createEngine()).size({ ...site, budget: study.budget, whatIf: true, onProgress });
  sizing.notices.unshift(...study.notices);
  return { report: reportOn({ ...site, sizing }), plant: sizing.plant };
};

export const schedule: Job<Study, string> = async (study) => {
  const site = await siteOf(study);
  return scheduleToCsv((await createEngine()).schedule({ ...site, policy: "adaptive" }), site.trace);
};
