// What an appraisal takes for granted.

import type { Site } from "../../engine/site/site.js";
import { formatCount, tidy } from "../../model/helpers/words.js";
import { listStores, type Plant } from "../../model/public/plant.js";
import { financeOf, HOURS_IN_YEAR, ownershipOf } from "../../model/theory/money.js";
import { hasBreakdowns, isServiced } from "../../model/theory/stops.js";
import { hasPartPeriods, hasRatchet, recurs, yearScale } from "./year.js";

const STEADY_RATCHET = "The ratchet is billed as in every year but the first: these months follow twelve like them.";
const SHORT_RATCHET = "Warning: with less than a year of data, the ratchet misses the peaks of the other months.";
const HOURS_IN_LEAP_YEAR = 8784;

export function assumed(site: Site): string[] {
  const { plant, problem } = site;
  const scale = yearScale(problem);
  const hours = problem.slots * problem.slotHours;
  const { years, discountRate } = financeOf(plant);
  const defaults = [
    ...(plant.finance?.years === undefined ? [`${years} years`] : []),
    ...(plant.finance?.discountRate === undefined ? [`a discount rate of ${tidy(100 * discountRate)} %`] : []),
  ];
  const span = hours < 48 ? `${tidy(hours, 4)} h` : `${formatCount(hours / 24, hours % 24 === 0 ? 0 : 1)} days`;
  const oneOffs = [
    ...(plant.gridOutages?.length || plant.generators.some(({ outages }) => outages?.length) ? ["each outage"] : []),
    ...(plant.generators.some(isServiced) ? ["each service in the data"] : []),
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

export function stopWarnings(plant: Plant, policy: string): string[] {
  const generators = plant.generators.filter(({ count }) => count !== 0);
  if (generators.length === 0 || policy === "grid-only") return [];
  if (hasBreakdowns(plant))
    return policy === "optimal" ? ["Warning: with the whole year known in advance, breakdowns are left out."] : [];
  if (generators.every(({ breakdowns }) => breakdowns)) return [];
  const stop = generators.some((each) => isServiced(each) || each.outages?.length)
    ? "break down"
    : "stop for a service or a breakdown";
  return [
    `Warning: the engines are taken never to ${stop}. Real ones stand still for 4 to 10 % of the year, and one stop can cost a month's saving on demand charges. To count that, give each generator services and breakdowns.`,
  ];
}
