// Computes a range of a sweep's cells. Cells on the same plant and trace share δ and the optimum; cells with the same
// errors share the draws; cells whose policies come down to the same rules share everything.

import type { Noise } from "../../../assembly/records/noise.js";
import type { Strategy } from "../../../assembly/records/rule.js";
import { baseCost, gridOnlyCost } from "../../engine/bill/ledger.js";
import { tune } from "../../engine/site/fleet.js";
import { problemFor } from "../../engine/site/history.js";
import type { Site } from "../../engine/site/site.js";
import { strategyOn } from "../../engine/site/tuned-site.js";
import type { Backend } from "../../kernels/backend.js";
import { resolveWindow } from "../../model/checks/options.js";
import { InputError } from "../../model/public/errors.js";
import { isAppraised } from "../../model/theory/money.js";
import { DistinctStrategies, isOffline, readsForecast } from "../../model/theory/strategies.js";
import { hasPartPeriods, savedBeyond } from "../appraise/part-periods.js";
import type { Task } from "../parallel/executor.js";
import { certainSamples, optimumSample } from "../simulate/certain.js";
import { noiseFor } from "../simulate/forecast-error.js";
import { runRanges, type Sample, Samples } from "../simulate/runs.js";
import { cellValues } from "./axes.js";
import { type Baseline, impossibleRow, type Row, rowOf, summarise, type Summary } from "./rows.js";
import { cellSettings, type CellValues, policiesOf, type Study, tryCell, windowsOf } from "./study.js";

/** Strategies that go to a backend together. */
const BATCH = 16;
const MOST_COSTS_HELD = 4_000_000;
const MOST_BASELINES = 50_000;

/** The strategies of one site that see the same errors. */
interface Group {
  noise: Noise | undefined;
  runs: number;
  strategies: DistinctStrategies;
  summaries: Summary[];
}

function* summariseGroup(backend: Backend, site: Site, group: Group): Generator<void> {
  const { noise, runs } = group;
  const problem = problemFor(site, group.strategies.list);
  const size = Math.max(1, Math.min(BATCH, Math.floor(MOST_COSTS_HELD / Math.max(runs, problem.slots))));
  for (let first = 0; first < group.strategies.list.length; first += size) {
    const strategies = group.strategies.list.slice(first, first + size);
    if (noise) {
      const samples = new Samples(strategies.length, runs, baseCost(problem));
      for (const range of runRanges(backend.name, { problem, strategies, noise }, runs)) {
        samples.add(backend.simulate(problem, strategies, noise, range), range);
        yield;
      }
      group.summaries.push(...samples.finish().map(summarise));
    } else group.summaries.push(...certainSamples(backend, problem, strategies).map(summarise));
    yield;
  }
}

/** Only where the cell's money is counted and a period of a demand charge is cut short. */
const countsBeyond = (site: Site): boolean => isAppraised(site.plant) && hasPartPeriods(site);

type Yardsticks = Baseline & { best: Sample; bestBeyond: number };

function baselineOf(backend: Backend, study: Study, site: Site): Yardsticks {
  const { outcome, ...found } = optimumSample(backend, site, "brief", policiesOf(study), windowsOf(study));
  return {
    gridOnly: gridOnlyCost(site.problem),
    ...found,
    bestBeyond: countsBeyond(site) ? savedBeyond(site, outcome) : 0,
  };
}

/** Runs keep no peaks, so with forecast errors this is still by exact forecasts. */
function beyondOf(backend: Backend, site: Site, strategy: Strategy): number {
  return savedBeyond(site, backend.schedule(problemFor(site, [strategy]), [strategy], false)[0]);
}

function* siteRows(
  backend: Backend,
  study: Study,
  site: Site,
  baseline: Yardsticks,
  cells: readonly CellValues[],
): Generator<void, Row[]> {
  const open = (noise: Noise | undefined, runs: number): Group => ({
    noise,
    runs,
    strategies: new DistinctStrategies(),
    summaries: [],
  });
  const certain = open(undefined, 1);
  const offline = { summaries: [summarise(baseline.best)] };
  const groups = new Map<string, Group>();
  const isCutShort = countsBeyond(site);
  const places = cells.map((values) => {
    const settings = cellSettings(study, values);
    const { policy, window, threshold, capacityCostPerKwYear, pricesPublished: _published, ...errors } = settings;
    const slots = resolveWindow(window, site.trace.slotHours);
    const strategy = strategyOn({ site, window: slots, tunings: tune(site.fleet, slots, threshold) }, policy);
    if (isOffline(strategy)) return { group: offline, index: 0, capacityCostPerKwYear, strategy };
    let group = certain;
    if (readsForecast(strategy)) {
      const key = Object.values(errors).join();
      const noise = groups.has(key) ? undefined : noiseFor(site, settings);
      group = groups.get(key) ?? (noise ? open(noise, errors.runs) : certain);
      groups.set(key, group);
    }
    return { group, index: group.strategies.add(strategy), capacityCostPerKwYear, strategy };
  });
  for (const group of new Set([certain, ...groups.values()])) yield* summariseGroup(backend, site, group);
  const rows: Row[] = [];
  const [scheduled, beyonds]: [DistinctStrategies, number[]] = [new DistinctStrategies(), []];
  for (const [i, { group, index, capacityCostPerKwYear, strategy }] of places.entries()) {
    const beyond =
      isCutShort && !isOffline(strategy)
        ? (beyonds[scheduled.add(strategy)] ??= beyondOf(backend, site, strategy))
        : baseline.bestBeyond;
    rows.push([...cells[i], ...rowOf({ ...group.summaries[index], ...baseline }, site, capacityCostPerKwYear, beyond)]);
    if (isCutShort) yield;
  }
  return rows;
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
