// Checks the conditions of tariff periods and demand charges.

import * as v from "valibot";
import type { When } from "../public/calendar.js";
import { parseIsoTime } from "../time/clock.js";
import { DAY_NAMES } from "../time/conditions.js";
import { expected, listOf, numberIn, oneOf, record, shortName, text, wholeIn } from "./schema.js";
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

export const chargeSchema = record({
  name: v.optional(shortName()),
  pricePerKw: numberIn(0, MOST.pricePerKwh),
  per: v.optional(oneOf(["month", "year"])),
  ...whenEntries,
  peakSoFarKw: v.optional(numberIn(0, MOST.powerKw)),
  anyOf: v.optional(few(record(whenEntries))),
  holidays: holidaysSchema,
});

export const chargesSchema = v.optional(
  v.pipe(
    listOf(chargeSchema),
    v.maxLength(
      MOST.demandCharges,
      `it has more than ${MOST.demandCharges} charges. Merge those that apply at the same times.`,
    ),
  ),
);
