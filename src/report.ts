// Charts and HTML reports. Apart from the main entry, because Observable Plot is large.
export type { Chart } from "./report/canvas.js";
export { type ChartOptions, drawCharts, renderReport, type ReportSubject } from "./report/report.js";
