import * as v from "valibot";
import type { DemandCharge } from "../public/calendar.js";
import type { Tariff } from "../public/reading.js";
import { chargesSchema, few, holidaysSchema, whenEntries } from "./calendar.js";
import { check, formatVersion, numberIn, record, text } from "./schema.js";
import { MOST } from "./sizes.js";

export const tariffSchema = record({
  $schema: v.optional(text()),
  version: v.optional(formatVersion()),
  name: v.optional(text()),
  holidays: holidaysSchema,
  periods: few(
    record({ name: v.optional(text()), ...whenEntries, pricePerKwh: numberIn(-MOST.pricePerKwh, MOST.pricePerKwh) }),
  ),
  demandCharges: chargesSchema,
});

export function checkTariff(input: unknown, place: string): Tariff {
  return check(tariffSchema, input, place);
}

/** Its demand charges, each with the holidays that it keeps. */
export function chargesIn({ demandCharges, holidays }: Tariff): DemandCharge[] | undefined {
  return demandCharges?.map((charge) => (holidays ? { holidays, ...charge } : charge));
}
