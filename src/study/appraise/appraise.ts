import * as v from "valibot";
import { idleOutcome } from "../../engine/bill/ledger.js";
import { seriesOf } from "../../engine/bill/series.js";
import { billing } from "../../engine/bill/totals.js";
import { optimumOf } from "../../engine/optimum/optimum.js";
import { scheduleOn } from "../../engine/schedule.js";
import type { Site } from "../../engine/site/site.js";
import { openTunedSite, settingOf, siteEntries } from "../../engine/site/tuned-site.js";
import type { Backend } from "../../kernels/backend.js";
import { forecastSchema, policySchema } from "../../model/checks/options.js";
import { check, flag, record } from "../../model/checks/schema.js";
import type { Steps } from "../../model/helpers/steps.js";
import { formatCount, tidy } from "../../model/helpers/words.js";
import type { AppraisalResult, AppraiseOptions, Sensitivity } from "../../model/public/appraisal.js";
import { burnsFuel, listStores } from "../../model/public/plant.js";
import type { Cost, ScheduleResult } from "../../model/public/results.js";
import { listFits } from "../../model/theory/fuel.js";
import { financeOf, HOURS_IN_YEAR, ownershipOf, verdictOf } from "../../model/theory/money.js";
import { listMonths } from "../../model/time/months.js";
import { monthlyCosts } from "./bills.js";
import { energyOf } from "./energy.js";
import { billedBeyond, hasPartPeriods } from "./part-periods.js";
import { repriced } from "./what-if.js";

const optionsSchema = record({
  ...siteEntries,
  policy: v.optional(policySchema, "adaptive"),
  forecast: forecastSchema,
  whatIf: v.optional(flag(), true),
});

const VARIED = ["fuelPrices", "powerPrices", "capitalCost"] as const;
const CHANGES = [-0.2, 0.2];
const NO_FUEL = "Where a generator names no fuel, its whole cost per kWh is taken to move with the gas price.";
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
          "In the figures for a year, a demand charge counts only for the share of its month or year that the data covers.",
        ]
      : []),
    ...(hours > HOURS_IN_LEAP_YEAR + 1 ? [`The data covers ${span}, and a year is scaled down from it.`] : []),
    ...(defaults.length > 0
      ? [`The plant's finance does not say, so the appraisal takes ${defaults.join(" and ")}.`]
      : []),
    ...(ownershipOf(plant).capitalCost === 0
      ? ["No capitalCost is given, so the plant is taken to cost nothing to build."]
      : []),
  ];
}

function foresightOf(
  backend: Backend,
  site: Site,
  schedule: ScheduleResult,
  yearlySaving: number,
  scale: number,
): AppraisalResult["foresight"] {
  const { kind, bestCost, lowerBound } = schedule.optimum ?? optimumOf(backend, site, "schedule").standing;
  const best = schedule.forcedStops.length === 0 ? Math.min(bestCost, schedule.cost.total) : bestCost;
  const savingAt = (cost: number): number => yearlySaving + (schedule.cost.total - cost) * scale;
  return { kind, yearlySaving: savingAt(best), atMost: savingAt(lowerBound) };
}

export function* appraise(backend: Backend, input: AppraiseOptions): Steps<AppraisalResult> {
  const options = check(optionsSchema, input, "");
  const { policy, whatIf } = options;
  const tuned = openTunedSite(options);
  const { site } = tuned;
  const { plant, problem } = site;
  const scale = HOURS_IN_YEAR / (problem.slots * problem.slotHours);
  const [ownership, finance] = [ownershipOf(plant), financeOf(plant)];
  const usesGas = problem.units.length > 0 || Boolean(plant.heatStore?.capacityKwh);
  const cases = whatIf
    ? VARIED.filter((of) => of !== "fuelPrices" || usesGas).flatMap((of) => CHANGES.map((change) => ({ of, change })))
    : [];
  const total = cases.length + 1;
  yield { done: 0, total };
  const after = scheduleOn(backend, tuned, policy);
  const idle = idleOutcome(problem);
  const before = { ...billing(site)(idle), series: seriesOf(problem, idle) };
  const months = listMonths(site.trace, problem.slots);
  const [costsBefore, costsAfter] = [before, after].map(({ series }) => monthlyCosts(site, series, months));
  const yearly = ({ cost, series }: Pick<ScheduleResult, "cost" | "series">): Cost => {
    const beyond = billedBeyond(site, series.gridKw);
    const parts = Object.entries({ ...cost, demand: cost.demand - beyond, total: cost.total - beyond });
    return Object.fromEntries(parts.map(([part, money]) => [part, money * scale])) as unknown as Cost;
  };
  const yearlySavingOf = (on: Site, { saving, series }: ScheduleResult): number =>
    (saving - billedBeyond(on, before.series.gridKw) + billedBeyond(on, series.gridKw)) * scale;
  const yearlySaving = yearlySavingOf(site, after);
  const sensitivityTo = (of: Sensitivity["of"], change: number): Sensitivity => {
    if (of === "capitalCost") {
      const capitalCost = ownership.capitalCost * (1 + change);
      return { of, change, ...verdictOf(yearlySaving, { ...ownership, capitalCost }, finance) };
    }
    const other = openTunedSite({ ...options, ...repriced(site, of, 1 + change) });
    return {
      of,
      change,
      ...verdictOf(yearlySavingOf(other.site, scheduleOn(backend, other, policy)), ownership, finance),
    };
  };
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
    ...verdictOf(yearlySaving, ownership, finance),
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
    bill: { before: yearly(before), after: yearly(after) },
    months: months.map((month, i) => ({ month: month.name, before: costsBefore[i], after: costsAfter[i] })),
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
    foresight: whatIf ? foresightOf(backend, site, after, yearlySaving, scale) : null,
    series,
  };
}
