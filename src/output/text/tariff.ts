// A tariff in words.

import { formatCount, plural, show, tidy } from "../../model/helpers/words.js";
import type { DemandCharge, When } from "../../model/public/calendar.js";
import type { Tariff } from "../../model/public/reading.js";

export const MONTH_NAMES = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

/** A utility's rate may have dozens, which would bury the rest. */
const MOST_PERIODS = 8;

function describeWhen({ months, dates, days, hours }: When): string {
  return [
    months ? ` in ${months.map((month) => MONTH_NAMES[month - 1]).join(", ")}` : "",
    dates ? ` from ${dates.from} to ${dates.to}` : "",
    days ? ` on ${days.join(", ")}` : "",
    hours ? ` from ${hours.from} to ${hours.to} h` : "",
  ].join("");
}

function describePrice(price: number, tiers: readonly [end: number, price: number][], unit: string): string {
  const first = tiers.map(([end, own]) => `${tidy(own, 6)} up to ${formatCount(end)} ${unit}, `).join("");
  return `${first && `${first}and then `}${tidy(price, 6)} per ${unit}`;
}

function describeCharge(charge: DemandCharge): string {
  const { name, pricePerKw, per = "month", tiers = [], ratchet, anyOf } = charge;
  const price = describePrice(
    pricePerKw,
    tiers.map((tier) => [tier.upToKw, tier.pricePerKw]),
    "kW",
  );
  const floor = ratchet
    ? ` At least ${tidy(100 * ratchet.share)} % of the highest peak${ratchet.of ? ` of ${show(ratchet.of)}` : ""} in the ${plural(ratchet.months, "month")} before is billed.`
    : "";
  return `A demand charge${name ? `, ${show(name)},` : ""} costs ${price} of each ${per}'s highest import${describeWhen(charge)}${anyOf ? " at certain times" : ""}.${floor}`;
}

export function describeTariff(tariff: Tariff | undefined, charges: readonly DemandCharge[]): string[] {
  const { periods = [], fixedPerMonth, standbyPerKwMonth } = tariff ?? {};
  const prices = periods.map(
    (period, i) =>
      describePrice(
        period.pricePerKwh,
        (period.tiers ?? []).map((tier) => [tier.upToKwh, tier.pricePerKwh]),
        "kWh",
      ) + (describeWhen(period) || (i > 0 ? " at other times" : "")),
  );
  return [
    ...(prices.length > 0 && prices.length <= MOST_PERIODS ? [`Electricity costs ${prices.join("; ")}.`] : []),
    ...(periods.some(({ tiers }) => tiers?.length)
      ? ["The tiers of the price are filled by each month's whole import."]
      : []),
    ...charges.map(describeCharge),
    ...(fixedPerMonth ? [`A fixed charge of ${tidy(fixedPerMonth)} a month is paid with or without the plant.`] : []),
    ...(standbyPerKwMonth
      ? [`A standby charge of ${tidy(standbyPerKwMonth)} a month is paid on each kW of the generators.`]
      : []),
  ];
}
