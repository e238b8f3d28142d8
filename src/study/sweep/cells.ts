// Computes a range of a sweep's cells. Cells on the same plant and trace share δ and the optimum; cells with the same
// errors share the draws; cells whose policies come down to the same rules share everything.

import type { Noise } from "../../../assembly/records/noise.js";
import type { Outcome } from "../../../assembly/records/outcome.js";
import type { Strategy } from "../../../assembly/records/rule.js";
import { baseCost, costOf, gridOnlyCost } from "../../engine/bill/ledger.js";
import { chainsOf } from "../../engine/site/breakdowns.js";
import { tune } from "../../engine/site/fleet.js";
import { problemFor } from "../../engine/site/history.js";
import type { Site } from "../../engine/site/site.js";
import { strategyOn } from "../../engine/site/tuned-site.js";
import type { Backend } from "../../kernels/backend.js";
import { resolveWindow } from "../../model/checks/options.js";
import { InputError } from "../../model/public/errors.js";
import type { Streams } from "../../model/public/plant.js";
import { financeOf, isAppraised } from "../../model/theory/money.js";
import { DistinctStrategies, isOffline, readsForecast } from "../../model/theory/strategies.js";
import { meanOf, weighRuns } from "../appraise/weights.js";
import {
  gridOnlyYear,
  hasPartPeriods,
  inSteadyYear,
  recurs,
  savedStreams,
  yearOf,
  yearScale,
} from "../appraise/year.js";
import type { Task } from "../parallel/executor.js";
import { optimumSample, sampleOf } from "../simulate/certain.js";
import { noiseFor } from "../simulate/forecast-error.js";
import { runRanges, type RunsJob, runsTask, Samples } from "../simulate/runs.js";
import { distribution } from "../simulate/statistics.js";
import { cellValues } from "./axes.js";
import { type Baseline, impossibleRow, type Row, rowOf, summarise, type Summary } from "./rows.js";
import { cellSettings, type CellValues, policiesOf, seeksOptimum, type Study, tryCell, windowsOf } from "./study.js";

/** Strategies that go to a backend together. */
const BATCH = 16;
const MOST_COSTS_HELD = 4_000_000;
const MOST_BASELINES = 50_000;

/** The strategies of one site that see the same errors. */
interface Group {
  noise: Noise | undefined;
  breakdowns: RunsJob["breakdowns"];
  runs: number;
  strategies: DistinctStrategies;
  summaries: Summary[];
}

/** Whether the cell's money is counted, and its saving scaled to a year will not do for that. */
function countsStreams(site: Site): boolean {
  if (!isAppraised(site.plant)) return false;
  return (
    new Set(Object.values({ ...financeOf(site.plant).escalation })).size > 1 ||
    recurs(site.problem) ||
    hasPartPeriods(site)
  );
}

const streamsOf = (site: Site, outcome: Outcome): Streams =>
  savedStreams(gridOnlyYear(site), yearOf(site, "any", outcome));

function* sample(
  backend: Backend,
  job: RunsJob,
  runs: number,
  onOutcome?: Parameters<typeof runsTask>[2],
): Generator<void, Summary[]> {
  const samples = new Samples(job.strategies.length, runs, baseCost(job.problem));
  const task = runsTask(backend, job, onOutcome);
  for (const range of runRanges(backend.name, job, runs)) samples.add(yield* task(range), range);
  return samples.finish().map(summarise);
}

/** A plant whose money is counted gets the mean over its breakdowns as `appraise` takes it. */
function* summariseBroken(
  backend: Backend,
  site: Site,
  { noise, breakdowns, runs }: Group,
  strategies: Strategy[],
): Generator<void, Summary[]> {
  const job = { problem: site.problem, strategies, noise, breakdowns };
  if (!isAppraised(site.plant)) return yield* sample(backend, job, runs);
  const [steady, years, before] = [inSteadyYear(site), strategies.map((): Streams[] => []), gridOnlyYear(site)];
  const note = (outcome: Outcome, s: number): void =>
    void years[s].push(savedStreams(before, yearOf(site, "any", outcome)));
  const summaries = yield* sample(backend, job, runs, steady === site ? note : undefined);
  if (steady !== site) yield* sample(backend, { ...job, problem: problemFor(steady, strategies) }, runs, note);
  const { weights } = weighRuns(steady, breakdowns?.seed ?? 0, runs);
  return summaries.map((summary, s) => ({ ...summary, streams: meanOf(years[s], weights) }));
}

function* summariseSound(
  backend: Backend,
  site: Site,
  { noise, runs }: Group,
  strategies: Strategy[],
): Generator<void, Summary[]> {
  const [{ problem }, counts] = [site, countsStreams(site)];
  const exact = (counts || !noise ? backend.schedule(problem, strategies, false) : []).map((outcome): Summary => ({
    ...summarise(sampleOf(outcome, costOf(problem, outcome).total)),
    streams: counts ? streamsOf(site, outcome) : undefined,
  }));
  if (counts && recurs(problem)) {
    const outcomes = backend.schedule(problemFor(inSteadyYear(site), strategies), strategies, false);
    outcomes.forEach((outcome, s) => (exact[s].streams = streamsOf(site, outcome)));
  }
  if (!noise) return exact;
  // Runs keep no parts of their cost, so what the errors cost counts as electricity.
  return (yield* sample(backend, { problem, strategies, noise }, runs)).map((summary, s) => {
    const streams = exact[s]?.streams;
    if (streams) streams.electricity -= (summary.cost.mean - exact[s].cost.mean) * yearScale(problem);
    return { ...summary, streams };
  });
}

function* summariseGroup(backend: Backend, site: Site, group: Group): Generator<void> {
  const { list } = group.strategies;
  const { slots } = problemFor(site, list);
  const size = Math.max(1, Math.min(BATCH, Math.floor(MOST_COSTS_HELD / Math.max(group.runs, slots))));
  for (let first = 0; first < list.length; first += size) {
    group.summaries.push(
      ...(yield* (group.breakdowns ? summariseBroken : summariseSound)(
        backend,
        site,
        group,
        list.slice(first, first + size),
      )),
    );
    yield;
  }
}

type Yardsticks = Baseline & { best?: Summary };

function baselineOf(backend: Backend, study: Study, site: Site): Yardsticks {
  if (!seeksOptimum(study)) return { gridOnly: gridOnlyCost(site.problem), optimum: null };
  const { outcome, best, optimum } = optimumSample(backend, site, "brief", policiesOf(study), windowsOf(study));
  const streams = countsStreams(site) ? streamsOf(site, outcome) : undefined;
  return { gridOnly: gridOnlyCost(site.problem), optimum, best: { ...summarise(best), streams } };
}

function* siteRows(
  backend: Backend,
  study: Study,
  site: Site,
  baseline: Yardsticks,
  cells: readonly CellValues[],
): Generator<void, Row[]> {
  const chains = chainsOf(site);
  const open = (noise: Noise | undefined, runs: number, seed?: number): Group => ({
    noise,
    breakdowns: chains && seed !== undefined ? { chains, seed } : undefined,
    runs,
    strategies: new DistinctStrategies(),
    summaries: [],
  });
  const certain = open(undefined, 1);
  const offline = { summaries: [baseline.best as Summary] };
  const groups = new Map<string, Group>();
  const places = cells.map((values) => {
    const settings = cellSettings(study, values);
    const { policy, window, threshold, capacityCostPerKwYear, pricesPublished: _published, ...errors } = settings;
    const slots = resolveWindow(window, site.trace.slotHours);
    const strategy = strategyOn({ site, window: slots, tunings: tune(site.fleet, slots, threshold) }, policy);
    if (isOffline(strategy)) return { group: offline, index: 0, capacityCostPerKwYear };
    if (policy === "grid-only" && (site.problem.dues ?? chains)) {
      const cost = distribution(Float64Array.of(baseline.gridOnly));
      return { group: { summaries: [{ cost, starts: 0, forcedStops: 0 }] }, index: 0, capacityCostPerKwYear };
    }
    let group = certain;
    if (readsForecast(strategy) || chains) {
      // Which prices are published by the time that they come into sight depends on the window.
      const key = [...Object.values(errors), errors.priceSd && site.published !== undefined && slots].join();
      const noise = groups.has(key) ? undefined : noiseFor(site, settings, slots);
      group = groups.get(key) ?? ((noise ?? chains) ? open(noise, errors.runs, errors.seed) : certain);
      groups.set(key, group);
    }
    return { group, index: group.strategies.add(strategy), capacityCostPerKwYear };
  });
  for (const group of new Set([certain, ...groups.values()])) yield* summariseGroup(backend, site, group);
  return places.map(({ group, index, capacityCostPerKwYear }, i) => [
    ...cells[i],
    ...rowOf({ ...group.summaries[index], ...baseline }, site, capacityCostPerKwYear),
  ]);
}

export function cellsTask(backend: Backend, study: Study): Task<Row[]> {
  // A site comes back in later ranges whenever a setting's axis is slower than the plant's.
  const baselines = new Map<string, Yardsticks>();
  return function* ({ from, count }) {
    const cells = Array.from({ length: count }, (_, i) => cellValues(study.axes, from + i));
    const sites = new Map<string, number[]>();
    cells.forEach((values, i) => {
      const key = values
        .filter((_, a) => study.axes[a].scope !== "setting" || study.axes[a].field === "pricesPublished")
        .join();
      if (!sites.get(key)?.push(i)) sites.set(key, [i]);
    });
    const rows: Row[] = [];
    for (const [key, members] of sites) {
      const site = tryCell(study, cells[members[0]]);
      if (site instanceof InputError) {
        for (const i of members) rows[i] = [...cells[i], ...impossibleRow(site)];
        continue;
      }
      const baseline = baselines.get(key) ?? baselineOf(backend, study, site);
      if (baselines.size < MOST_BASELINES) baselines.set(key, baseline);
      const computed = yield* siteRows(
        backend,
        study,
        site,
        baseline,
        members.map((i) => cells[i]),
      );
      members.forEach((i, place) => (rows[i] = computed[place]));
    }
    return rows;
  };
}
