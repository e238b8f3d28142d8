// A month or year that the data covers only in part pays its whole demand charge. Scaled to a year, a week would pay
// fifty-two months. So an appraisal counts such a bill for the share of its period that the data covers.

import type { Outcome } from "../../../assembly/records/outcome.js";
import { flowsOf } from "../../engine/bill/flows.js";
import { idleOutcome } from "../../engine/bill/ledger.js";
import { peaksOf } from "../../engine/bill/peaks.js";
import type { Site } from "../../engine/site/site.js";
import { isGeneral } from "../../model/theory/strategies.js";
import { HOUR } from "../../model/time/clock.js";
import { monthStart } from "../../model/time/months.js";

/** `months` is the length of the charge's period, and `month` any month of it. A clock change may take an hour. */
function shareCovered({ problem, trace }: Site, monthOf: Int32Array, month: number, months: number): number {
  const first = month - (month % months);
  const slots = monthOf.filter((each) => each >= first && each < first + months).length;
  const dated = trace.start !== undefined;
  const hours = (monthStart(first + months, dated) - monthStart(first, dated)) / HOUR;
  return slots * problem.slotHours >= hours - 1 ? 1 : (slots * problem.slotHours) / hours;
}

/** How much of the demand charges on this import belongs to time outside the data. */
export function billedBeyond(site: Site, gridKw: Float64Array): number {
  const { problem } = site;
  if (!isGeneral(problem)) return 0;
  const { charges, months } = problem.limits;
  const period = (slot: number, length: number): number => Math.floor(months[slot] / length);
  return peaksOf(problem, gridKw).reduce((sum, { charge, slot, peakKw }) => {
    const { price, months: length } = charges[charge];
    const isAtAnEnd = [0, problem.slots - 1].some((end) => period(end, length) === period(slot, length));
    return isAtAnEnd ? sum + price * peakKw * (1 - shareCovered(site, months, months[slot], length)) : sum;
  }, 0);
}

export function hasPartPeriods(site: Site): boolean {
  return billedBeyond(site, new Float64Array(site.problem.slots).fill(1)) > 0;
}

/** How much of this outcome's saving belongs to time outside the data. */
export function savedBeyond(site: Site, outcome: Outcome): number {
  const billed = (each: Outcome): number => billedBeyond(site, flowsOf(site.problem, each).gridKw);
  return billed(idleOutcome(site.problem)) - billed(outcome);
}
