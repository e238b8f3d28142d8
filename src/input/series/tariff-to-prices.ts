// A tariff sheet as a source of prices.
import * as v from "valibot";
import {
  check,
  expected,
  formatVersion,
  listOf,
  numberIn,
  oneOf,
  record,
  text,
  wholeIn,
} from "../../model/checks/schema.js";
import { MOST } from "../../model/checks/sizes.js";
import { InputError } from "../../model/public/errors.js";
import type { Tariff, TariffPeriod } from "../../model/public/reading.js";
import { DAY, formatTime, MINUTE, parseIsoTime } from "../../model/time/clock.js";
import { offsetAt } from "../../model/time/zones.js";
import type { Timeline } from "../time/instants-to-timeline.js";

const DAYS = ["sun", "mon", "tue", "wed", "thu", "fri", "sat"] as const;
const price = numberIn(-MOST.pricePerKwh, MOST.pricePerKwh);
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
const few = <Item>(item: v.GenericSchema<Item>): v.GenericSchema<Item[]> =>
  v.pipe(
    listOf(item),
    v.minLength(1, "the list is empty. Fill it in, or leave it out."),
    v.maxLength(1000, "it has more than 1,000 items. Use a price file."),
  );

export const tariffSchema = record({
  $schema: v.optional(text()),
  version: v.optional(formatVersion()),
  name: v.optional(text()),
  holidays: v.optional(few(date)),
  periods: few(
    record({
      name: v.optional(text()),
      months: v.optional(few(wholeIn(1, 12))),
      dates: v.optional(record({ from: dayOfYear, to: dayOfYear })),
      days: v.optional(few(oneOf([...DAYS, "weekdays", "weekends"]))),
      hours: v.optional(record({ from: numberIn(0, 24), to: numberIn(0, 24) })),
      pricePerKwh: price,
    }),
  ),
});

export function checkTariff(input: unknown, place: string): Tariff {
  const tariff: Tariff = check(tariffSchema, input, place);
  const empty = tariff.periods.findIndex(({ hours }) => hours && hours.from === hours.to);
  if (empty < 0) return tariff;
  throw new InputError(
    `${place}.periods[${empty}].hours`,
    "it begins and ends at the same hour. For the whole day, leave it out.",
  );
}

function periodsOn({ periods, holidays = [] }: Tariff, midnight: number): TariffPeriod[] {
  const day = new Date(midnight);
  const iso = day.toISOString().slice(0, 10);
  const weekday = holidays.includes(iso) ? 0 : day.getUTCDay();
  const names: string[] = [DAYS[weekday], weekday % 6 === 0 ? "weekends" : "weekdays"];
  const within = ({ from, to }: { from: string; to: string }, at: string): boolean =>
    from <= to ? at >= from && at <= to : at >= from || at <= to;
  return periods.filter(
    ({ months, dates, days }) =>
      (months?.includes(day.getUTCMonth() + 1) ?? true) &&
      (!dates || within(dates, iso.slice(5))) &&
      (days?.some((name) => names.includes(name)) ?? true),
  );
}

const gcd = (a: number, b: number): number => (b === 0 ? Math.abs(a) : gcd(b, a % b));

/** A slot that spans several periods gets their mean over time. */
export function tariffPrices(tariff: Tariff, grid: Timeline, name: string): Float64Array {
  const needsYear = tariff.periods.some(({ days }) => days);
  if (grid.kind === "undated" || (grid.kind === "yearless" && needsYear)) {
    throw new InputError(name, "a tariff needs dates, and the other series have no year. Give one with --year.");
  }
  const minutes = (hour: number): number => Math.round(hour * 60) * MINUTE;
  const edges = tariff.periods.flatMap(({ hours }) => (hours ? [minutes(hours.from), minutes(hours.to)] : []));
  const origin = grid.start + offsetAt(grid.zone, grid.start) * MINUTE;
  const samples = Math.ceil(grid.step / Math.max(MINUTE, [...edges, origin, Math.round(grid.step)].reduce(gcd, DAY)));
  let [today, periods] = [NaN, tariff.periods];
  const priceAt = (instant: number): number => {
    const wall = instant + offsetAt(grid.zone, instant) * MINUTE;
    const midnight = Math.floor(wall / DAY) * DAY;
    if (midnight !== today) [today, periods] = [midnight, periodsOn(tariff, midnight)];
    const time = wall - midnight;
    const period = periods.find(
      ({ hours }) => !hours || (time >= minutes(hours.from) !== time >= minutes(hours.to)) === hours.from < hours.to,
    );
    if (period) return period.pricePerKwh;
    throw new InputError(
      name,
      `no period covers ${formatTime({ wall })}. End the list with one that has only a pricePerKwh.`,
    );
  };
  return new Float64Array(grid.slots).map((_, slot) => {
    const start = grid.start + slot * grid.step;
    const first = priceAt(start);
    let sum = 0;
    for (let i = 1; i < samples; i++) sum += priceAt(start + (i * grid.step) / samples) - first;
    return first + sum / samples;
  });
}
