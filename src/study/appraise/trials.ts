// The pieces of an appraisal that take time. Each is ordered as plain data, so that any thread can do it.

import type { Outcome } from "../../../assembly/records/outcome.js";
import type { GeneralProblem } from "../../../assembly/records/problem.js";
import { flowsOf } from "../../engine/bill/flows.js";
import { costOf, forcedStopsOf, idleOutcome } from "../../engine/bill/ledger.js";
import { seriesOf } from "../../engine/bill/series.js";
import { billing } from "../../engine/bill/totals.js";
import { optimumOf, standingOf } from "../../engine/optimum/optimum.js";
import { describeSchedule, outcomeOn } from "../../engine/schedule.js";
import { breakable, chainsOf, withFailures } from "../../engine/site/breakdowns.js";
import { problemFor } from "../../engine/site/history.js";
import type { Site } from "../../engine/site/site.js";
import { openTunedSite, type SiteOptions, strategyOn, type TunedSite } from "../../engine/site/tuned-site.js";
import type { Backend } from "../../kernels/backend.js";
import type { AppraisalResult, Bills } from "../../model/public/appraisal.js";
import type { Plant, Streams } from "../../model/public/plant.js";
import type { OptimumStanding, ScheduleSeries } from "../../model/public/results.js";
import { sumOf } from "../../model/public/trace.js";
import type { PolicyName } from "../../model/public/vocabulary.js";
import { listMonths } from "../../model/time/months.js";
import type { Task } from "../parallel/executor.js";
import { type Inputs, type Scale, scaled } from "../scales.js";
import { monthlyBills } from "./bills.js";
import { energyOf } from "./energy.js";
import { type Weighing, weighRuns } from "./weights.js";
import { type Bill, billedSite, gridOnlyYear, inSteadyYear, savedStreams, yearlyBill, yearScale } from "./year.js";

/** What all the trials of one call have in common. */
export interface TrialsJob extends Omit<SiteOptions, keyof Inputs>, Inputs {
  policy: PolicyName;
  seed: number;
  runs: number;
}

/** One year of a plant. */
export interface Trial {
  /** Default: the job's. */
  plant?: Plant;
  scales?: Partial<Record<Scale, number>>;
  /** Which draw of breakdowns. Default: none happen. */
  run?: number;
}

export interface Year {
  streams: Streams;
  /** The part of the electricity stream that is export premium, and so does not move with prices. */
  premium: number;
  generatedKwh: number;
}

type Figures = Pick<AppraisalResult, "bill" | "months" | "billedPeaks" | "energy" | "units" | "stores" | "co2Kg">;

export interface Books {
  year: Year;
  figures: Figures;
  /** For the data as it is, not scaled to a year. */
  total: number;
  keepsLimits: boolean;
  notices: string[];
  series?: ScheduleSeries;
}

export function openTrial(job: TrialsJob, { plant = job.plant, scales = {} }: Trial = {}): TunedSite {
  let inputs = { plant, trace: job.trace };
  for (const [scale, factor] of Object.entries(scales)) inputs = scaled(inputs, scale as Scale, factor);
  const tuned = openTunedSite({ ...job, ...inputs });
  return { ...tuned, site: inSteadyYear(breakable(tuned.site)) };
}

class Trials {
  readonly #backend: Backend;
  readonly #job: TrialsJob;
  /** Runs of one plant follow each other, and share what it takes to set it up. */
  #last: { key: string; tuned: TunedSite; before: Bill } | undefined;

  constructor(backend: Backend, job: TrialsJob) {
    [this.#backend, this.#job] = [backend, job];
  }

  year(trial: Trial): Year {
    const { outcome, site } = this.#run(trial, false);
    return this.#yearOf(trial, site, outcome, yearlyBill(site, outcome));
  }

  books(trial: Trial): Books {
    return { ...this.schedule(trial), series: undefined };
  }

  /** The books, with the series. */
  schedule(trial: Trial): Books {
    const { tuned, before } = this.#open(trial);
    const { outcome, site, standing } = this.#run(trial, true);
    const after = describeSchedule({ ...tuned, site }, this.#backend.name, this.#job.policy, outcome, standing);
    const [scale, idle, bill] = [yearScale(site.problem), idleOutcome(site.problem), yearlyBill(site, outcome)];
    const unbuilt = billedSite(tuned.site, "grid-only", idle);
    const idleSeries = seriesOf(unbuilt.problem, idle);
    const [monthsBefore, monthsAfter] = [monthlyBills(unbuilt, idleSeries), monthlyBills(site, after.series)];
    const bills = (without: Bill, { cost, fuelCost }: Bill): Bills => ({ before: without.cost, after: cost, fuelCost });
    const { notices, ...energy } = energyOf(site, idleSeries, after, scale);
    const yearly = <Part extends object>(part: Part, ...keys: (keyof Part)[]): Part => ({
      ...part,
      ...Object.fromEntries(keys.map((key) => [key, Number(part[key]) * scale])),
    });
    const figures = {
      bill: bills(before, bill),
      months: listMonths(site.trace, site.problem.slots).map(({ name }, i) => ({
        month: name,
        ...bills(monthsBefore[i], monthsAfter[i]),
      })),
      billedPeaks: { before: billing(unbuilt)(idle).billedPeaks, after: after.billedPeaks },
      ...energy,
      units: after.units.map((unit) => yearly(unit, "starts", "runHours", "energyKwh", "forcedStops")),
      stores: after.stores.map((store) => yearly(store, "throughputKwh", "fullCycles")),
    };
    return {
      year: this.#yearOf(trial, site, outcome, bill),
      figures,
      total: after.cost.total,
      keepsLimits: forcedStopsOf(outcome) === 0,
      notices: [...after.notices, ...notices],
      series: after.series,
    };
  }

  /** For the data as it is, and without breakdowns. */
  optimum(trial: Trial): OptimumStanding {
    const { site } = this.#open(trial).tuned;
    const { outcome, standing } = optimumOf(this.#backend, site, "schedule");
    return standingOf(
      costOf(billedSite(site, "optimal", outcome).problem, outcome).total,
      standing.lowerBound,
      "best-found",
    );
  }

  weighing(trial: Trial): Weighing {
    return weighRuns(this.#open(trial).tuned.site, this.#job.seed, this.#job.runs);
  }

  #open({ plant, scales }: Trial): { tuned: TunedSite; before: Bill } {
    const key = JSON.stringify([plant, scales]);
    if (this.#last?.key === key) return this.#last;
    const tuned = openTrial(this.#job, { plant, scales });
    this.#last = { key, tuned, before: gridOnlyYear(tuned.site) };
    return this.#last;
  }

  /** `site` is the one that the outcome is billed on. */
  #run(trial: Trial, detail: boolean): { outcome: Outcome; site: Site; standing?: OptimumStanding } {
    const [{ tuned }, { policy, seed }] = [this.#open(trial), this.#job];
    const billed = (outcome: Outcome): Site => billedSite(tuned.site, policy, outcome);
    if (policy === "optimal") {
      const found = outcomeOn(this.#backend, tuned, policy);
      return { ...found, site: billed(found.outcome) };
    }
    const strategies = [strategyOn(tuned, policy)];
    const [problem, chains] = [problemFor(tuned.site, strategies), chainsOf(tuned.site)];
    const broken =
      chains && trial.run !== undefined ? withFailures(problem as GeneralProblem, chains, seed, trial.run) : problem;
    const [outcome] = this.#backend.schedule(broken, strategies, detail);
    return { outcome, site: billed(outcome) };
  }

  #yearOf(trial: Trial, { given, problem }: Site, outcome: Outcome, bill: Bill): Year {
    const kwh = yearScale(problem) * problem.slotHours;
    const sold = (of: Outcome): number => sumOf(flowsOf(problem, of).exportKw) * kwh;
    const { exportPremiumPerKwh: premium = 0 } = given.plant;
    return {
      streams: savedStreams(this.#open(trial).before, bill),
      premium: premium && premium * (sold(outcome) - sold(idleOutcome(problem))),
      generatedKwh: outcome.units.reduce((sum, { outputKwSlots }) => sum + outputKwSlots, 0) * kwh,
    };
  }
}

type Piece = "year" | "books" | "schedule" | "optimum" | "weighing";

export interface Order<Of extends Piece = Piece> extends Trial {
  piece: Of;
}

export type Answer<Of extends Piece = Piece> = ReturnType<Trials[Of]>;

export function trialsTask(backend: Backend, job: TrialsJob): Task<Answer, Order> {
  const trials = new Trials(backend, job);
  return function* (order) {
    yield;
    return trials[order.piece](order);
  };
}
