// Everything of `gridchase`, with files and a pool of threads.
export * from "./index.js";
export { createEngine } from "./node/engine.js";
export { solveOptimum } from "./node/exact.js";
export { type LoadOptions, loadPlant, loadTrace } from "./node/load.js";
export { renderReport } from "./node/report.js";
export { runStudy, type RunStudyOptions, type RunStudyResult } from "./node/run-study.js";
export type { ReportSubject } from "./model/reports.js";
