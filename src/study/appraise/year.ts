// From a schedule to a year of a plant's life. That differs from the bill of the data in three ways: it has 8,760 hours, a
// billing period that the data covers in part counts only for that part, and its ratchets follow a year like it.

import { UNKNOWN } from "../../../assembly/records/limits.js";
import type { Outcome } from "../../../assembly/records/outcome.js";
import type { GeneralProblem, Problem } from "../../../assembly/records/problem.js";
import { flowsOf } from "../../engine/bill/flows.js";
import { billedTo, costOf, idleOutcome } from "../../engine/bill/ledger.js";
import { type Peak, settle } from "../../engine/bill/settlement.js";
import { peakFloors } from "../../engine/optimum/peak-floors.js";
import type { Site } from "../../engine/site/site.js";
import { burnsFuel, type Generator, type Streams } from "../../model/public/plant.js";
import type { Cost } from "../../model/public/results.js";
import { noCost } from "../../model/theory/cost.js";
import { HOURS_IN_YEAR } from "../../model/theory/money.js";
import { isGeneral } from "../../model/theory/strategies.js";
import { HOUR } from "../../model/time/clock.js";
import { listMonths, monthStart } from "../../model/time/months.js";

export const yearScale = ({ slots, slotHours }: Problem): number => HOURS_IN_YEAR / (slots * slotHours);

export const hasRatchet = (problem: Problem): problem is GeneralProblem =>
  isGeneral(problem) && problem.limits.charges.some(({ ratchetMonths }) => ratchetMonths > 0);

/** Whether ratchets are taken to follow a year like the data's first. A year of 52 weeks will do. */
export const recurs = (problem: Problem): problem is GeneralProblem =>
  hasRatchet(problem) && yearScale(problem) < 1.004;

function afterPeaks(
  problem: GeneralProblem,
  peaks: readonly Pick<Peak, "charge" | "slot" | "peakKw">[],
): GeneralProblem {
  const { limits } = problem;
  const charges = limits.charges.map((charge, c) => {
    const byMonth = new Float64Array(12).fill(UNKNOWN);
    for (const { slot, peakKw } of peaks.filter(
      (peak) => peak.charge === c && peak.slot * problem.slotHours < HOURS_IN_YEAR,
    )) {
      const month = (limits.months[slot] - limits.months[0]) % 12;
      byMonth[month] = Math.max(byMonth[month], peakKw);
    }
    return { ...charge, earlier: charge.earlier.map((_, ago) => byMonth[11 - (ago % 12)]) };
  });
  return { ...problem, limits: { ...limits, charges } };
}

/** The site to plan on. The year before is not known yet, so its peaks are taken as the lowest that the plant could have had. */
export function inSteadyYear(site: Site): Site {
  const { problem } = site;
  if (!recurs(problem)) return site;
  const lowest = peakFloors(problem).map((floor) => ({ ...floor, slot: floor.slots[0] }));
  return { ...site, problem: afterPeaks(problem, lowest) };
}

/** The site as this outcome is billed on it. */
export function billedSite(site: Site, policy: string, outcome: Outcome): Site {
  const problem = billedTo(policy, site.problem);
  return {
    ...site,
    problem: recurs(problem) ? afterPeaks(problem, settle(problem, flowsOf(problem, outcome).gridKw).peaks) : problem,
  };
}

/** Gives the share that the data covers of the period of so many months that a slot is in. A clock change may take an hour. */
function coverOf({ problem, trace }: Site): (slot: number, length: number) => number {
  const months = listMonths(trace, problem.slots);
  const dated = trace.start !== undefined;
  return (slot, length) => {
    const { number } = months.find(({ to }) => to > slot) ?? months[0];
    const first = number - (number % length);
    const own = months.filter((month) => month.number >= first && month.number < first + length);
    if (own[0].from > 0 && own[own.length - 1].to < problem.slots) return 1;
    const covered = (own[own.length - 1].to - own[0].from) * problem.slotHours;
    const hours = (monthStart(first + length, dated) - monthStart(first, dated)) / HOUR;
    return covered >= hours - 1 ? 1 : covered / hours;
  };
}

export function hasPartPeriods(site: Site): boolean {
  const { problem } = site;
  const limits = isGeneral(problem) ? problem.limits : undefined;
  const lengths = [
    ...(limits?.charges.map(({ months }) => months) ?? []),
    ...((problem.dues ?? limits?.tiers) ? [1] : []),
  ];
  return lengths.some((length) => [0, problem.slots - 1].some((slot) => coverOf(site)(slot, length) < 1));
}

/** What a unit's kWh costs besides its fuel. Where it names no fuel, all of that cost is taken to be fuel. */
export const upkeepPerKwh = (generator: Generator): number => (burnsFuel(generator) ? generator.energyCostPerKwh : 0);

export interface Bill {
  cost: Cost;
  /** The generators'. */
  fuelCost: number;
}

/** `site` is from `billedSite`. */
export function yearlyBill(site: Site, outcome: Outcome, cost = costOf(site.problem, outcome)): Bill {
  const { problem, fleet } = site;
  const { total: _total, ...parts } = cost;
  if (hasPartPeriods(site)) {
    const shareOf = coverOf(site);
    const months = problem.dues?.slots ?? [];
    const share = [...months].reduce((sum, slot) => sum + shareOf(slot, 1) / months.length, 0);
    [parts.fixed, parts.standby] = [share * parts.fixed, share * parts.standby];
    if (isGeneral(problem)) {
      const { gridKw } = flowsOf(problem, outcome);
      const [whole, part] = [settle(problem, gridKw), settle(problem, gridKw, { shareOf })];
      [parts.demand, parts.grid] = [part.demand, parts.grid - whole.tiers + part.tiers];
    }
  }
  const scale = yearScale(problem);
  const yearly = noCost();
  for (const [part, money] of Object.entries(parts)) yearly.total += yearly[part as keyof Cost] = money * scale;
  const fuelCost = outcome.units.reduce(
    (sum, { costKwSlots, outputKwSlots, noLoadCost }, n) =>
      sum + (costKwSlots - upkeepPerKwh(fleet.members[n].generator) * outputKwSlots) * problem.slotHours + noLoadCost,
    0,
  );
  return { cost: yearly, fuelCost: fuelCost * scale };
}

export const yearOf = (site: Site, policy: string, outcome: Outcome): Bill =>
  yearlyBill(billedSite(site, policy, outcome), outcome);

export const gridOnlyYear = (site: Site): Bill => yearOf(site, "grid-only", idleOutcome(site.problem));

export function savedStreams(before: Bill, after: Bill): Streams {
  const saved = (...parts: (keyof Cost)[]): number =>
    parts.reduce((sum, part) => sum + before.cost[part] - after.cost[part], 0);
  return {
    electricity: saved("grid", "export", "demand", "fixed", "standby"),
    fuel: saved("heat") - after.fuelCost,
    maintenance: saved("energy", "running", "startup", "wear", "unserved") + after.fuelCost,
  };
}
