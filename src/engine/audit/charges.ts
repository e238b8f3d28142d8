// Works the demand charges out afresh.

import { InputError } from "../../model/public/errors.js";
import { chargesOf } from "../../model/public/plant.js";
import { chargeTimes, hasConditions } from "../../model/time/conditions.js";
import { monthAt, wallClock } from "../../model/time/months.js";
import type { Evidence } from "./flows.js";

/** Returns a function that takes the slots in turn, and gives what each adds to the charges. */
export function demandBilling({ plant, trace, series }: Evidence): (t: number) => number {
  const wallOf = wallClock(trace);
  const accounts = chargesOf(plant, trace).map((charge, c) => {
    if (hasConditions(charge) && trace.start === undefined)
      throw new InputError(
        `demandCharges[${c}]`,
        "it applies at certain times, but the trace has no dates. Give them with --year.",
      );
    const periodOf = (wall: number): number =>
      Math.floor(monthAt(wall, trace.start !== undefined) / (charge.per === "year" ? 12 : 1));
    return {
      charge,
      applies: chargeTimes(charge),
      periodOf,
      first: periodOf(wallOf(0)),
      billed: new Map<number, number>(),
    };
  });
  return (t) =>
    accounts.reduce((sum, { charge, applies, periodOf, first, billed }) => {
      if (!applies(wallOf(t))) return sum;
      const period = periodOf(wallOf(t));
      const before = billed.get(period) ?? 0;
      const peak = Math.max(before, series.gridKw[t], period === first ? (charge.peakSoFarKw ?? 0) : 0);
      billed.set(period, peak);
      return sum + charge.pricePerKw * (peak - before);
    }, 0);
}
