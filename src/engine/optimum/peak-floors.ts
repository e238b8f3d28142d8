// What is sure to be billed of each demand charge: the lowest peak that all units at full output and the battery allow.

import { BATTERY, opensPeriod, slotsToOutage } from "../../../assembly/records/limits.js";
import type { GeneralProblem } from "../../../assembly/records/problem.js";
import { peakOf } from "../../model/public/trace.js";

export interface Floor {
  charge: number;
  /** The slots of one period to which the charge applies. */
  slots: number[];
  peakKw: number;
  /** Beyond the peak so far. */
  cost: number;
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
  const servesAll =
    !limits.sheds ||
    (limits.unservedCost - peakOf(measured.price)) * slotHours >=
      limits.charges.reduce((sum, { price }) => sum + price, 0);
  const floors: Floor[] = [];
  limits.charges.forEach(({ price, peakSoFar }, charge) => {
    for (let t = 0, slots: number[] = [], least = peakSoFar; t < problem.slots; t++) {
      if ((limits.charged[t] >> charge) & 1) slots.push(t);
      if (t + 1 < problem.slots && !opensPeriod(limits, charge, t + 1)) continue;
      let [low, high] = [
        0,
        Math.min(
          limits.importLimit,
          slots.reduce((most, slot) => Math.max(most, measured.residual[slot] - capacity), 0),
        ),
      ];
      for (let i = 0; i < HALVINGS && servesAll; i++) {
        if (canHold(problem, slots, capacity, (low + high) / 2)) high = (low + high) / 2;
        else low = (low + high) / 2;
      }
      floors.push({ charge, slots, peakKw: Math.max(low, least), cost: price * Math.max(0, low - least) });
      [slots, least] = [[], 0];
    }
  });
  return floors.sort((a, b) => a.slots.length - b.slots.length);
}
