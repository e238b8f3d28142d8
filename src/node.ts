// Everything of `gridchase`, with files and a pool of threads.
export * from "./index.js";
export { createEngine } from "./hosts/node/engine.js";
export { solveOptimum } from "./hosts/node/solver/on-demand.js";
export { type LoadOptions, loadPlant, loadTrace } from "./hosts/node/load.js";
export { renderReport } from "./hosts/node/report.js";
export { runStudy, type RunStudyOptions, type RunStudyResult } from "./hosts/run-study.js";
export type { ReportSubject } from "./model/public/reports.js";
