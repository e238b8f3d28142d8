// Checks the conditions of tariff periods and demand charges.

import * as v from "valibot";
import { show } from "../helpers/words.js";
import type { DemandCharge, When } from "../public/calendar.js";
import { parseIsoTime } from "../time/clock.js";
import { DAY_NAMES } from "../time/conditions.js";
import { expected, fraction, listOf, numberIn, oneOf, record, shortName, text, wholeIn } from "./schema.js";
import { MOST } from "./sizes.js";

const dayOfYear = v.pipe(
  text(),
  v.check(
    (value) => parseIsoTime(`2000-${value}`) !== undefined && value.length === 5,
    expected('a month and day such as "05-01"'),
  ),
);
const date = v.pipe(
  text(),
  v.check((value) => parseIsoTime(value) !== undefined && value.length === 10, expected('a date such as "2025-12-25"')),
);
export const few = <Item>(item: v.GenericSchema<Item>): v.GenericSchema<Item[]> =>
  v.pipe(
    listOf(item),
    v.minLength(1, "the list is empty. Fill it in, or leave it out."),
    v.maxLength(1000, "it has more than 1,000 items. Use a price file."),
  );

export const holidaysSchema = v.optional(few(date));

export const whenEntries = {
  months: v.optional(few(wholeIn(1, 12))),
  dates: v.optional(record({ from: dayOfYear, to: dayOfYear })),
  days: v.optional(few(oneOf([...DAY_NAMES, "weekdays", "weekends"]))),
  hours: v.optional(
    v.pipe(
      record({ from: numberIn(0, 24), to: numberIn(0, 24) }),
      v.check(({ from, to }) => from !== to, "it begins and ends at the same hour. For the whole day, leave it out."),
    ),
  ),
} satisfies Record<keyof When, unknown>;

/** `end` names the key that says where a tier ends. */
export function tiersOf<End extends string, Tier extends Record<End, number>>(
  tier: v.GenericSchema<Tier>,
  end: End,
): v.GenericSchema<Tier[] | undefined> {
  return v.optional(
    v.pipe(
      listOf(tier),
      v.maxLength(MOST.tiers, `it has more than ${MOST.tiers} tiers. Merge those with like prices.`),
      v.check(
        (tiers) => tiers.every((each, k) => each[end] > (k > 0 ? tiers[k - 1][end] : 0)),
        `each ${end} must be above 0, and above the one before. It counts from 0, not from the last tier's end.`,
      ),
    ),
  );
}

export const chargeSchema = record({
  name: v.optional(shortName()),
  pricePerKw: numberIn(0, MOST.pricePerKwh),
  per: v.optional(oneOf(["month", "year"])),
  ...whenEntries,
  peakSoFarKw: v.optional(numberIn(0, MOST.powerKw)),
  anyOf: v.optional(few(record(whenEntries))),
  holidays: holidaysSchema,
  tiers: tiersOf(record({ upToKw: numberIn(0, MOST.powerKw), pricePerKw: numberIn(0, MOST.pricePerKwh) }), "upToKw"),
  ratchet: v.optional(
    record({
      share: fraction(0),
      months: wholeIn(1, 60),
      earlierPeakKw: v.optional(numberIn(0, MOST.powerKw)),
      of: v.optional(shortName()),
    }),
  ),
});

/** The place of the charge whose peaks set this one's ratchet, or -1. */
export function ratchetSource(charges: readonly DemandCharge[], c: number): number {
  const of = charges[c].ratchet?.of;
  return of === undefined ? c : charges.findIndex(({ name }) => name === of);
}

function ratchetFault(charges: readonly DemandCharge[]): string | undefined {
  for (const [c, { ratchet, per }] of charges.entries()) {
    const source = charges[ratchetSource(charges, c)] as DemandCharge | undefined;
    if (!ratchet) continue;
    if (!source)
      return `the ratchet of charge ${c + 1} is of ${show(ratchet.of)}, and no charge has that name. Correct it.`;
    if (per === "year" || source.per === "year")
      return `the ratchet of charge ${c + 1} looks at months, and cannot go with "per": "year". Keep one of the two.`;
  }
  return undefined;
}

export const chargesSchema = v.optional(
  v.pipe(
    listOf(chargeSchema),
    v.maxLength(
      MOST.demandCharges,
      `it has more than ${MOST.demandCharges} charges. Merge those that apply at the same times.`,
    ),
    v.check(
      (charges) => ratchetFault(charges) === undefined,
      ({ input }) => ratchetFault(input) ?? "",
    ),
  ),
);
