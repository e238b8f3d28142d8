// Charts and HTML reports. Apart from the main entry, because Observable Plot is large.
export { type ChartOptions, drawCharts, renderReport } from "./output/report/report.js";
export type { Chart, ReportSubject } from "./model/public/reports.js";
