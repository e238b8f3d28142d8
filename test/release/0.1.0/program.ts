// A user's program against the first release. It must compile, unchanged, against every later one.
import {
  createController,
  createEngine,
  examplePlant,
  exampleTrace,
  InputError,
  readPlant,
  readTrace,
  scheduleToCsv,
  workbookToCsv,
} from "gridchase";
import type * as G from "gridchase";
import {
  createEngine as withThreads,
  type LoadOptions,
  loadPlant,
  loadTrace,
  renderReport,
  runStudy,
  type RunStudyOptions,
  type RunStudyResult,
  solveOptimum,
} from "gridchase/node";
import { type Chart, type ChartOptions, drawCharts, type ReportSubject } from "gridchase/report";

export type {
  AuditOptions,
  AuditResult,
  Axis,
  BoundsOptions,
  BoundsResult,
  CompareOptions,
  CompareResult,
  ComparedPolicy,
  ControlAnswer,
  ControlStep,
  Controller,
  ControllerOptions,
  ControllerState,
  Cost,
  Distribution,
  EngineOptions,
  Estimate,
  ForecastError,
  JobControl,
  LookAhead,
  MonthlyPeak,
  OptimumStanding,
  PairedDifference,
  Progress,
  Ratio,
  RatioStatus,
  Readings,
  Saving,
  ScheduleOptions,
  ScheduleResult,
  ScheduleSeries,
  Setting,
  SimulateOptions,
  SimulateResult,
  SimulatedError,
  SimulatedPolicy,
  SolveOptions,
  StudySettings,
  SweepOptions,
  SweepResult,
  SweepRow,
  SweepSummary,
  UnitBounds,
  UnitSummary,
  Violation,
  WorstCaseOptions,
  WorstCaseResult,
  Engine,
  Generator,
  Plant,
  FileSource,
  ReadOptions,
  Source,
  Tariff,
  TariffPeriod,
  Trace,
  BackendName,
  Forecast,
  NoiseLaw,
  PolicyName,
  WorkbookOptions,
} from "gridchase";

const generator: G.Generator = {
  capacityKw: 100,
  startupCost: 5,
  runningCostPerHour: 1,
  energyCostPerKwh: 0.1,
  minOutputKw: 20,
  outages: [{ from: 1, to: 2 }],
  initial: { on: true },
};
const plant: G.Plant = { version: 1, gridPriceMaxPerKwh: 0.3, generators: [generator] };
const tariff: G.Tariff = {
  periods: [{ days: ["weekdays"], hours: { from: 8, to: 20 }, pricePerKwh: 0.2 }, { pricePerKwh: 0.1 }],
};
const trace: G.Trace<Float64Array> = readTrace("time,load_kw\n", { price: tariff, fill: "linear", loadUnit: "MW" });
const plain: G.Trace = { loadKw: [1], pricePerKwh: [0.1] };
const policy: G.PolicyName = "chase-pp+";
const engine: G.Engine = await createEngine({ backend: "ts" });

const schedule: G.ScheduleResult = engine.schedule({ plant, trace, policy, window: "3h", forecast: "given" });
const { units, gridKw, boilerKw, curtailedKw, cost } = schedule.series;
const series: G.ScheduleSeries = { units, gridKw, boilerKw, curtailedKw, cost };
const audit: G.AuditResult = engine.audit({ plant, trace, series });
const optimum: G.ScheduleResult = await solveOptimum({ plant, trace, timeLimitSeconds: 1 });
const comparison: G.CompareResult = engine.compare({ plant, trace: plain, optimum });
const simulation: G.SimulateResult = await (
  await withThreads()
).simulate({ plant, trace, policy: [policy, "rhc"], runs: 9, onProgress: ({ done }: G.Progress) => console.log(done) });
const sweep: G.SweepResult = await engine.sweep({
  plant: examplePlant(),
  trace: exampleTrace(),
  vary: { window: { from: 0, to: 3 } },
});
const bounds: G.BoundsResult = engine.bounds({ plant: readPlant("{}"), slotMinutes: 15 });
const worst: G.WorstCaseResult = engine.worstCase({ plant: loadPlant("plant.json"), effort: 0.1 });
const loading: LoadOptions = { load: "meter.csv#kW", timezone: "UTC" };
const running: RunStudyOptions = { out: "rows.csv", onRow: (row: G.SweepRow) => console.log(row.cost_mean) };
const study: RunStudyResult = await runStudy("study.json", running);

const now: G.Readings = { loadKw: 1, pricePerKwh: 0.1 };
const step: G.ControlStep = { slot: 0, now, forecast: [now], resume: { on: [true] } };
const state: G.ControllerState = { version: 1 };
const controller: G.Controller = createController({ plant, state });
const answer: G.ControlAnswer = controller.step(step);
const stored: 1 = controller.state().version;

const subject: ReportSubject = { plant, trace: await loadTrace(loading), comparison, schedule, simulation, sweep };
const drawing: ChartOptions = {};
const charts: Chart[] = drawCharts(subject, drawing);

export const numbers: number[] = [
  schedule.cost.total,
  schedule.cost.export,
  audit.violationCount,
  comparison.policies[0].cost.grid,
  simulation.policies[0].cost.ci95[1],
  sweep.cells,
  bounds.units[0].alpha,
  worst.ratio,
  study.resumedCells,
  answer.gridKw,
  now.pricePerKwh,
  step.now.pricePerKwh,
  tariff.periods[0].pricePerKwh,
  generator.energyCostPerKwh,
  stored,
];
export const texts: string[] = [
  scheduleToCsv(schedule, trace),
  await workbookToCsv(new Uint8Array(), { sheet: "a" }),
  await renderReport(subject),
  charts[0].svg,
  new InputError("here", "that").place,
];
