// What is sure to be billed of each demand charge: the lowest peak that all units at full output and the battery allow.

import { Account, peakCost } from "../../../assembly/general/account.js";
import { BATTERY, opensPeriod, slotsToOutage } from "../../../assembly/records/limits.js";
import type { GeneralProblem } from "../../../assembly/records/problem.js";
import { peakOf } from "../../model/public/trace.js";

export interface Floor {
  charge: number;
  /** The slots of one period to which the charge applies. */
  slots: number[];
  /** The least that its peak can be, and what is then billed. */
  peakKw: number;
  billedKw: number;
  cost: number;
  /** The least that a kW more costs. */
  price: number;
}

const HALVINGS = 24;

/** A battery that is kept as full as it can be holds any peak that can be held. */
function canHold(
  { limits, measured, slotHours }: GeneralProblem,
  slots: readonly number[],
  capacity: number,
  peakKw: number,
): boolean {
  const battery = limits.stores[BATTERY];
  const rise = battery.chargeKw * slotHours * battery.chargeEfficiency;
  let [level, next] = [battery.initialLevel, 0];
  for (const t of slots) {
    level = Math.min(battery.capacity, level + rise * (t - next)) * battery.kept;
    next = t + 1;
    const needed = slotsToOutage(limits.gridOutages, t) === 0 ? -Infinity : measured.residual[t] - capacity - peakKw;
    level -=
      needed > 0
        ? (needed * slotHours) / battery.dischargeEfficiency
        : Math.max(-rise, needed * slotHours * battery.chargeEfficiency);
    if (needed > battery.dischargeKw || level < 0) return false;
  }
  return true;
}

/** Charges with fewer slots come first. */
export function peakFloors(problem: GeneralProblem): Floor[] {
  const { limits, measured, slotHours } = problem;
  const capacity = problem.units.reduce((sum, unit) => sum + unit.capacity, 0);
  // Otherwise an optimum may leave load unserved to lower a peak.
  const mostPerKw = limits.charges.reduce(
    (sum, { price, tierPrices, ratchetMonths }) => sum + Math.max(price, ...tierPrices) * (1 + ratchetMonths),
    0,
  );
  const servesAll = !limits.sheds || (limits.unservedCost - peakOf(measured.price)) * slotHours >= mostPerKw;
  const floors: Floor[] = [];
  const account = new Account(problem, 0);
  account.resetAccount();
  for (let from = 0; from < limits.months.length; from++) {
    if (from > 0 && limits.months[from] === limits.months[from - 1]) continue;
    account.openMonth(from);
    limits.charges.forEach((own, charge) => {
      if (from > 0 && !opensPeriod(limits, charge, from)) return;
      const slots: number[] = [];
      for (let t = from; t < problem.slots && (t === from || !opensPeriod(limits, charge, t)); t++)
        if ((limits.charged[t] >> charge) & 1) slots.push(t);
      if (slots.length === 0) return;
      const highest = slots.reduce((most, slot) => Math.max(most, measured.residual[slot] - capacity), 0);
      let [low, high] = [0, Math.min(limits.importLimit, highest)];
      for (let i = 0; i < HALVINGS && servesAll; i++) {
        if (canHold(problem, slots, capacity, (low + high) / 2)) high = (low + high) / 2;
        else low = (low + high) / 2;
      }
      account.setPeak(charge, Math.max(low, account.peak(charge)));
      const billedKw = account.billed(charge);
      const price = Math.min(own.price, ...own.tierPrices.filter((_, k) => own.tierEnds[k] > billedKw));
      floors.push({ charge, slots, peakKw: account.peak(charge), billedKw, cost: peakCost(own, billedKw), price });
    });
  }
  return floors.sort((a, b) => a.slots.length - b.slots.length || a.charge - b.charge);
}
