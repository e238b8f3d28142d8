import * as v from "valibot";
import type { Outcome } from "../../../assembly/records/outcome.js";
import { costOf, idleOutcome } from "../../engine/bill/ledger.js";
import { seriesOf } from "../../engine/bill/series.js";
import { billing } from "../../engine/bill/totals.js";
import { type Optimum, optimumOf, standingOf } from "../../engine/optimum/optimum.js";
import { describeSchedule, outcomeOn } from "../../engine/schedule.js";
import type { Site } from "../../engine/site/site.js";
import { openTunedSite, settingOf, siteEntries, type TunedSite } from "../../engine/site/tuned-site.js";
import type { Backend } from "../../kernels/backend.js";
import { forecastSchema, policySchema } from "../../model/checks/options.js";
import { check, flag, record } from "../../model/checks/schema.js";
import type { Steps } from "../../model/helpers/steps.js";
import { formatCount, tidy } from "../../model/helpers/words.js";
import type { AppraisalResult, AppraiseOptions, Bills, Sensitivity } from "../../model/public/appraisal.js";
import { burnsFuel, listStores } from "../../model/public/plant.js";
import type { ScheduleResult } from "../../model/public/results.js";
import type { PolicyName } from "../../model/public/vocabulary.js";
import { listFits } from "../../model/theory/fuel.js";
import { financeOf, HOURS_IN_YEAR, ownershipOf, sumOfStreams, verdictOf } from "../../model/theory/money.js";
import { listMonths } from "../../model/time/months.js";
import { type Inputs, scaled } from "../scales.js";
import { monthlyBills } from "./bills.js";
import { energyOf } from "./energy.js";
import {
  type Bill,
  billedSite,
  gridOnlyYear,
  hasPartPeriods,
  hasRatchet,
  inSteadyYear,
  recurs,
  savedStreams,
  yearlyBill,
  yearScale,
} from "./year.js";

const optionsSchema = record({
  ...siteEntries,
  policy: v.optional(policySchema, "adaptive"),
  forecast: forecastSchema,
  whatIf: v.optional(flag(), true),
  optimum: v.optional(flag(), true),
});

const VARIED = ["fuelPrices", "powerPrices", "capitalCost"] as const;
const CHANGES = [-0.2, 0.2];
const NO_FUEL = "Where a generator names no fuel, its whole cost per kWh is taken to move with the gas price.";
const STEADY_RATCHET = "The ratchet is billed as in every year but the first: these months follow twelve like them.";
const SHORT_RATCHET = "Warning: with less than a year of data, the ratchet misses the peaks of the other months.";
const HOURS_IN_LEAP_YEAR = 8784;

function assumed(site: Site, scale: number): string[] {
  const { plant, problem } = site;
  const hours = problem.slots * problem.slotHours;
  const { years, discountRate } = financeOf(plant);
  const defaults = [
    ...(plant.finance?.years === undefined ? [`${years} years`] : []),
    ...(plant.finance?.discountRate === undefined ? [`a discount rate of ${tidy(100 * discountRate)} %`] : []),
  ];
  const span = hours < 48 ? `${tidy(hours, 4)} h` : `${formatCount(hours / 24, hours % 24 === 0 ? 0 : 1)} days`;
  const oneOffs = [
    ...(plant.gridOutages?.length || plant.generators.some(({ outages }) => outages?.length) ? ["each outage"] : []),
    ...(listStores(plant).some(([, { initialKwh }]) => initialKwh) ? ["the energy that is in store at the start"] : []),
  ];
  return [
    ...(hours < HOURS_IN_YEAR - 1
      ? [
          `Warning: the data covers only ${span}, so a year is scaled up from it, ${tidy(scale, 4)} times. Other seasons may differ a lot.`,
        ]
      : []),
    ...(hours < HOURS_IN_YEAR - 1 && oneOffs.length > 0
      ? [
          `Warning: the scaled year counts ${oneOffs.join(" and ")} ${tidy(scale, 3)} times. Use a whole year of data, or leave that out.`,
        ]
      : []),
    ...(hasPartPeriods(site)
      ? [
          "In the figures for a year, a charge for a month or a year counts only for the share of it that the data covers.",
        ]
      : []),
    ...(!hasRatchet(problem) ? [] : recurs(site.problem) ? [STEADY_RATCHET] : [SHORT_RATCHET]),
    ...(hours > HOURS_IN_LEAP_YEAR + 1 ? [`The data covers ${span}, and a year is scaled down from it.`] : []),
    ...(defaults.length > 0
      ? [`The plant's finance does not say, so the appraisal takes ${defaults.join(" and ")}.`]
      : []),
    ...(ownershipOf(plant).capitalCost === 0
      ? ["No capitalCost is given, so the plant is taken to cost nothing to build."]
      : []),
  ];
}

function foresightOf(backend: Backend, site: Site, own: Run, yearlySaving: number): AppraisalResult["foresight"] {
  const { outcome, standing } = own.optimum ?? optimumOf(backend, site, "schedule");
  const totalOf = (of: Outcome): number => costOf(billedSite(site, "optimal", of).problem, of).total;
  const [cost, found] = [own.schedule.cost.total, totalOf(outcome)];
  const { kind, bestCost, lowerBound } = standingOf(
    own.schedule.forcedStops.length === 0 ? Math.min(found, cost) : found,
    standing.lowerBound,
    "best-found",
  );
  const savingAt = (total: number): number => yearlySaving + (cost - total) * yearScale(site.problem);
  return { kind, yearlySaving: savingAt(bestCost), atMost: savingAt(lowerBound) };
}

interface Run {
  site: Site;
  schedule: ScheduleResult;
  bill: Bill;
  optimum?: Optimum;
}

function runOn(backend: Backend, tuned: TunedSite, policy: PolicyName): Run {
  const { outcome, standing } = outcomeOn(backend, tuned, policy);
  const site = billedSite(tuned.site, policy, outcome);
  const schedule = describeSchedule({ ...tuned, site }, backend.name, policy, outcome, standing);
  return { site, schedule, bill: yearlyBill(site, outcome, schedule.cost), optimum: standing && { outcome, standing } };
}

export function* appraise(backend: Backend, input: AppraiseOptions): Steps<AppraisalResult> {
  const options = check(optionsSchema, input, "");
  const { policy, whatIf } = options;
  const open = (inputs: Partial<Inputs>): TunedSite => {
    const opened = openTunedSite({ ...options, ...inputs });
    return { ...opened, site: inSteadyYear(opened.site) };
  };
  const tuned = open({});
  const { site } = tuned;
  const { plant, problem } = site;
  const scale = yearScale(problem);
  const [ownership, finance] = [ownershipOf(plant), financeOf(plant)];
  const usesGas = problem.units.length > 0 || Boolean(plant.heatStore?.capacityKwh);
  const cases = whatIf
    ? VARIED.filter((of) => of !== "fuelPrices" || usesGas).flatMap((of) => CHANGES.map((change) => ({ of, change })))
    : [];
  const total = cases.length + 1;
  yield { done: 0, total };
  const own = runOn(backend, tuned, policy);
  const after = own.schedule;
  const idle = idleOutcome(problem);
  const unbuilt = billedSite(site, "grid-only", idle);
  const before = {
    ...billing(unbuilt)(idle),
    series: seriesOf(unbuilt.problem, idle),
    bill: yearlyBill(unbuilt, idle),
  };
  const [monthsBefore, monthsAfter] = [monthlyBills(unbuilt, before.series), monthlyBills(own.site, after.series)];
  const streams = savedStreams(before.bill, own.bill);
  const sensitivityTo = (of: Sensitivity["of"], change: number): Sensitivity => {
    if (of === "capitalCost") {
      const capitalCost = ownership.capitalCost * (1 + change);
      return { of, change, ...verdictOf(streams, { ...ownership, capitalCost }, finance) };
    }
    const other = open(
      scaled(site.given, of === "fuelPrices" ? "fuelPriceScale" : "electricityPriceScale", 1 + change),
    );
    const saving = savedStreams(gridOnlyYear(other.site), runOn(backend, other, policy).bill);
    return { of, change, ...verdictOf(saving, ownership, finance) };
  };
  const bills = (without: Bill, { cost, fuelCost }: Bill): Bills => ({ before: without.cost, after: cost, fuelCost });
  const sensitivities: Sensitivity[] = [];
  for (const { of, change } of cases) {
    yield { done: sensitivities.length + 1, total };
    sensitivities.push(sensitivityTo(of, change));
  }
  const { notices, ...energy } = energyOf(site, before.series, after, scale);
  const { forecast, series } = after;
  return {
    policy,
    name: plant.name ?? null,
    currency: plant.currency ?? null,
    ...verdictOf(streams, ownership, finance),
    streams,
    finance,
    yearScale: scale,
    forecast,
    ...settingOf(tuned, backend.name),
    notices: [
      ...after.notices,
      ...assumed(site, scale),
      ...(whatIf && !plant.generators.every(burnsFuel) ? [NO_FUEL] : []),
      ...notices,
    ],
    bill: bills(before.bill, own.bill),
    months: listMonths(site.trace, problem.slots).map(({ name }, i) => ({
      month: name,
      ...bills(monthsBefore[i], monthsAfter[i]),
    })),
    billedPeaks: { before: before.billedPeaks, after: after.billedPeaks },
    ...energy,
    units: after.units.map((unit) => ({
      ...unit,
      starts: unit.starts * scale,
      runHours: unit.runHours * scale,
      energyKwh: unit.energyKwh * scale,
      forcedStops: unit.forcedStops * scale,
    })),
    stores: after.stores.map((store) => ({
      ...store,
      throughputKwh: store.throughputKwh * scale,
      fullCycles: store.fullCycles * scale,
    })),
    fits: listFits(site.given.plant),
    sensitivities,
    foresight: whatIf && options.optimum ? foresightOf(backend, site, own, sumOfStreams(streams)) : null,
    series,
  };
}
