// Demand charges, from conditions on the calendar to slots.

import type { PlantLimits } from "../../../assembly/records/limits.js";
import type { GeneralProblem } from "../../../assembly/records/problem.js";
import { formatSlot, show } from "../../model/helpers/words.js";
import type { DemandCharge } from "../../model/public/calendar.js";
import { InputError } from "../../model/public/errors.js";
import { chargeName } from "../../model/public/plant.js";
import type { Clock } from "../../model/time/clock.js";
import { chargeTimes, hasConditions } from "../../model/time/conditions.js";
import { listMonths, wallClock } from "../../model/time/months.js";

/** Utilities meter demand over a quarter or a half of an hour. */
const USUAL_METERING_HOURS = 0.5;

export function chargeSlots(
  charges: readonly DemandCharge[],
  clock: Clock,
  slots: number,
): Pick<PlantLimits, "charges" | "charged" | "months"> {
  const [charged, months] = [0, 1].map(() => new Int32Array(charges.length > 0 ? slots : 0));
  const wallOf = wallClock(clock);
  charges.forEach((charge, c) => {
    if (hasConditions(charge) && clock.start === undefined)
      throw new InputError(
        `demandCharges[${c}]`,
        "it applies at certain times, but the slots have no dates. Give dates with --year, or for control a time on each line.",
      );
    const applies = hasConditions(charge) ? chargeTimes(charge) : undefined;
    for (let t = 0; t < slots; t++) if (!applies || applies(wallOf(t))) charged[t] |= 1 << c;
  });
  for (const { number, from, to } of listMonths(clock, months.length)) months.fill(number, from, to);
  return {
    charges: charges.map(({ pricePerKw, peakSoFarKw = 0, per }) => ({
      price: pricePerKw,
      peakSoFar: peakSoFarKw,
      months: per === "year" ? 12 : 1,
    })),
    charged,
    months,
  };
}

export function chargeNotices(
  charges: readonly DemandCharge[],
  clock: Clock,
  { slots, limits }: GeneralProblem,
): string[] {
  if (charges.length === 0) return [];
  const notices: string[] = [];
  if (clock.slotHours > USUAL_METERING_HOURS)
    notices.push(
      `Slots of ${formatSlot(clock.slotHours)} are longer than the usual metering interval of 15 or 30 min, so the peaks that are billed may be higher than these.`,
    );
  const months = listMonths(clock, slots);
  const partial = months.filter(({ isWhole }) => !isWhole).map(({ name }) => name);
  if (partial.length > 0 && limits.charges.some((charge) => charge.months === 1))
    notices.push(
      `The trace covers only a part of month ${partial.join(" and month ")}, whose demand charges are billed in full.`,
    );
  if (
    limits.charges.some((charge) => charge.months === 12) &&
    (partial.length > 0 || months[0].number % 12 > 0 || months.length % 12 > 0)
  )
    notices.push("The trace covers only a part of a calendar year, whose yearly demand charges are billed in full.");
  const used = limits.charged.reduce((all, charged) => all | charged, 0);
  charges.forEach((charge, c) => {
    if (!((used >> c) & 1))
      notices.push(
        `No slot begins while the demand charge ${show(chargeName(charge, c))} applies, so it costs nothing.`,
      );
  });
  return notices;
}
