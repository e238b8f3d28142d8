// A rate of OpenEI's Utility Rate Database (URDB) as a tariff. A structure lists periods, each with its tiers, and a
// schedule gives the period of each hour in each month.

import * as v from "valibot";
import { check, expected, listOf, wholeIn } from "../../model/checks/schema.js";
import { checkTariff } from "../../model/checks/tariff.js";
import { show, tidy } from "../../model/helpers/words.js";
import type { DemandCharge, When } from "../../model/public/calendar.js";
import { InputError } from "../../model/public/errors.js";
import type { Tariff } from "../../model/public/reading.js";

type Rate = Record<string, unknown>;
type Tier = { rate?: number; adj?: number; sell?: number; max?: number; unit?: string };

const MONTHS = Array.from({ length: 12 }, (_, i) => i + 1);
/** What a rate may have and a tariff cannot, by the keys that show it. */
const UNBILLED: [RegExp, string][] = [
  [/^(demandratchetpercentage|lookbackpercent)$/, "its demand ratchet"],
  [/^coincidentrate(structure|strux)$/, "its coincident demand charge"],
  [/^(fixedcharge(firstmeter|eaaddl)|fixedmonthlycharge)$/, "its fixed charge"],
  [/^(mincharge|minmonthlycharge|annualmincharge)$/, "its minimum charge"],
  [/^demandreactivepowercharge$/, "its charge for reactive power"],
  [/^(energy|demand|fixed)(attrs|keyvals)$/, "the further terms in its attributes"],
];

const isRecord = (value: unknown): value is Rate =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const amount = v.optional(
  v.pipe(v.union([v.number(), v.pipe(v.string(), v.decimal()), v.null()], expected("a number")), v.transform(Number)),
);
const tiersSchema = v.pipe(
  listOf(v.looseObject({}, expected("a tier"))),
  v.array(v.object({ rate: amount, adj: amount, sell: amount, max: amount, unit: v.optional(v.string()) })),
);
const sized = <Item>(item: v.GenericSchema<Item>, length: number): v.GenericSchema<Item[]> =>
  v.pipe(listOf(item), v.length(length, `expected a list of ${length}. Download the rate again.`));

/** Whether a value holds anything but zeros and blanks. */
const isSet = (value: unknown): boolean => /[1-9]/.test(JSON.stringify(value) ?? "");

/** The API answers with a list. The database's own dump spells keys in camel case. */
function chooseRate(json: unknown, name: string, wanted: string | undefined): Rate {
  const rates = [isRecord(json) && "items" in json ? json.items : json].flat().filter(isRecord);
  const titles = (rate: Rate): string[] =>
    [rate.label, rate.name, rate.rateName].filter((title) => typeof title === "string");
  const fitting = wanted === undefined ? rates : rates.filter((rate) => titles(rate).includes(wanted));
  if (fitting.length === 1)
    return Object.fromEntries(Object.entries(fitting[0]).map(([key, value]) => [key.toLowerCase(), value]));
  if (rates.length === 0) throw new InputError(name, "it holds no rate. Download one from OpenEI, with detail=full.");
  const listed = rates.slice(0, 12).map((rate) => titles(rate).map(show).join(" "));
  const example = JSON.stringify(`${name}#${titles(rates[0])[0] ?? "LABEL"}`);
  throw new InputError(
    name,
    `one of its rates must be chosen: ${listed.join(", ")}. Give its label, as in --price ${example}.`,
  );
}

function periodsOf(rate: Rate, stem: string, name: string): Tier[][] {
  const periods = check(
    listOf(v.unknown()),
    rate[`${stem}structure`] ?? rate[`${stem}strux`] ?? [],
    `${name}: ${stem}structure`,
  );
  return periods.map((period, i) =>
    check(tiersSchema, isRecord(period) ? Object.values(period)[0] : period, `${name}: ${stem}structure[${i}]`),
  );
}

/** For each period, the times at which it holds. Months with the same hours share their conditions. */
function timesOf(rate: Rate, stem: string, periods: number, name: string): When[][] {
  const times = Array.from({ length: periods }, (): When[] => []);
  const [weekdays, weekends] = ["weekday", "weekend"].map((days) =>
    check(
      sized(sized(wholeIn(0, periods - 1), 24), 12),
      rate[`${stem}${days}schedule`] ?? rate[`${stem}${days}sched`],
      `${name}: ${stem}${days}schedule`,
    ),
  );
  for (const [days, schedule] of [
    ["weekdays", weekdays],
    ["weekends", weekends],
  ] as const) {
    for (const pattern of new Set(schedule.map(String))) {
      const months = MONTHS.filter((month) => String(schedule[month - 1]) === pattern);
      const day = schedule[months[0] - 1];
      for (let from = 0, to = 0; from < 24; from = to) {
        while (day[to] === day[from]) to++;
        times[day[from]].push({
          ...(months.length < 12 && { months }),
          days: [days],
          ...(to - from < 24 && { hours: { from, to } }),
        });
      }
    }
  }
  return times;
}

const priceOf = ([{ rate = 0, adj = 0 } = {}]: Tier[]): number => tidy(rate + adj);

function chargesOf(rate: Rate, name: string, unbilled: string[]): DemandCharge[] {
  const [flat, timed] = ["flatdemand", "demandrate"].map((stem) => periodsOf(rate, stem, name));
  const monthly =
    flat.length > 1 || (flat.length > 0 && rate.flatdemandmonths)
      ? check(sized(wholeIn(0, flat.length - 1), 12), rate.flatdemandmonths, `${name}: flatdemandmonths`)
      : [];
  const times = timed.some(priceOf) ? timesOf(rate, "demand", timed.length, name) : [];
  const kinds: [string, Tier[][], unknown, (period: number) => Partial<DemandCharge> | undefined][] = [
    [
      "flat demand",
      flat,
      rate.flatdemandunit ?? rate.flatdemandunits,
      (period) => {
        const months = MONTHS.filter((month) => (monthly[month - 1] ?? 0) === period);
        return months.length === 0 ? undefined : months.length < 12 ? { months } : {};
      },
    ],
    [
      "demand",
      timed,
      rate.demandrateunit ?? rate.demandrateunits,
      (period) => (times[period]?.length ? { anyOf: times[period] } : undefined),
    ],
  ];
  return kinds.flatMap(([title, periods, ownUnit, when]) => {
    const unit = ownUnit ?? rate.demandunits ?? "kW";
    if (periods.some(isTiered)) unbilled.push(`the tiers of its ${title} charge (the first tier's price is used)`);
    if (!periods.some(priceOf)) return [];
    if (unit === "kVA") unbilled.push(`the power factor in its ${title} charge (a kVA is taken as a kW)`);
    else if (unit !== "kW") {
      unbilled.push(`its ${title} charge, which is per ${show(unit)}`);
      return [];
    }
    return periods.flatMap((tiers, period) => {
      const [pricePerKw, conditions] = [priceOf(tiers), when(period)];
      if (pricePerKw < 0) unbilled.push(`the credit in period ${period} of its ${title} charge`);
      return pricePerKw > 0 && conditions ? { name: `${title} ${period}`, pricePerKw, ...conditions } : [];
    });
  });
}

const isTiered = (tiers: Tier[]): boolean => new Set(tiers.map((tier) => priceOf([tier]))).size > 1;

/** `label` chooses among several rates. With `selling`, the prices are those paid for export. */
export function urdbToTariff(json: unknown, name: string, notices: string[], label?: string, selling = false): Tariff {
  const rate = chooseRate(json, name, label);
  const energy = periodsOf(rate, "energyrate", name);
  if (energy.length === 0 || (selling && energy.every(([tier]) => tier?.sell === undefined)))
    throw new InputError(
      name,
      `its rate has no ${selling ? "sell rates. Give the export price as a constant" : "energyratestructure. Download it with detail=full, or choose another"}.`,
    );
  const fuel =
    selling || !isSet(rate.fueladjustmentsmonthly)
      ? undefined
      : check(
          sized(v.number(expected("a number")), 12),
          rate.fueladjustmentsmonthly,
          `${name}: fueladjustmentsmonthly`,
        );
  const periods = timesOf(rate, "energy", energy.length, name).flatMap((times, period) => {
    if (times.length > 0 && energy[period].length === 0)
      throw new InputError(`${name}: energyratestructure[${period}]`, "it has no price. Add a tier with a rate.");
    const price = selling ? (energy[period][0]?.sell ?? 0) : priceOf(energy[period]);
    return times.flatMap((when) =>
      fuel
        ? (when.months ?? MONTHS).map((month) => ({
            ...when,
            months: [month],
            pricePerKwh: tidy(price + fuel[month - 1]),
          }))
        : { ...when, pricePerKwh: price },
    );
  });
  if (selling) return checkTariff({ periods }, `${name}: tariff`);
  const unbilled = energy.some(isTiered) ? ["the tiers of its energy price (the first tier's price is used)"] : [];
  const demandCharges = chargesOf(rate, name, unbilled);
  for (const [keys, what] of UNBILLED)
    if (Object.keys(rate).some((key) => keys.test(key) && isSet(rate[key]))) unbilled.push(what);
  if (unbilled.length > 0)
    notices.push(`Warning: gridchase cannot bill all of ${name}, and leaves out ${unbilled.join("; ")}.`);
  if (demandCharges.length > 0 && isSet(rate.demandwindow))
    notices.push(
      `${name} takes its peaks over ${show(rate.demandwindow)} minutes, and gridchase takes them over a slot.`,
    );
  if (energy.some(([tier]) => tier?.sell))
    notices.push(`${name} has sell rates. They count only if it is given as the export price too.`);
  return checkTariff({ periods, ...(demandCharges.length > 0 && { demandCharges }) }, `${name}: tariff`);
}
