import { nearest, show } from "../../model/helpers/words.js";
// Which column holds which series.
import { InputError } from "../../model/public/errors.js";
import { SERIES, SERIES_KEYS, type SeriesKey } from "../../model/public/trace.js";
import { flagOf } from "../options.js";
import { isMoneyPerEnergy, unitIn, withoutUnits } from "./header-to-unit.js";
import type { Column } from "./text-to-table.js";

const PRICE = /price|preis|prix|precio|prezzo|pris\b|\b(lb?mp|spp|rrp|tariff?|spot)\b|^(\w+ )?rate$|strompr/;
const FORECAST = /forecast|prognose|predict|\bfcst\b/;
const NOT_POWER =
  /speed|direction|irradi|radiation|temp|index|factor|angle|altitude|azimuth|capacity|reactive|share|fraction|cost|degree|curtail|cooling|export|feed/;
const IDENTITY = /\b(id|ptid|mprn|mpan|ean|number|serial|account)\b/;
const HEAT = /heat(?! ?pump)|thermal|steam|hot water|wärme|waerme|chaleur|calor/;
const RENEWABLE = /renewable|\b(wind|solar|pv|res|hydro)\b|photovolta|erneuerbar/;
const LOAD = /load|demand|consum|import|bezug|usage|verbrauch|bedarf|\b(last|lastgang|elec\w*|strom)\b|^power$/;

function nameOf({ header }: Column): string {
  return withoutUnits(header)
    .toLowerCase()
    .replace(/\bper\b|[^\p{L}\d]+/gu, " ")
    .trim()
    .replace(/\s+/g, " ");
}

const cleanName = (key: SeriesKey): string => SERIES[key].column.replace(/(_per)?_kwh?$/, "").replaceAll("_", " ");
const labelOf = ({ header, unit }: Column): string => `${header} ${unit}`;

/** The series that a header names, in our words or in others. */
function meaningOf(column: Column): SeriesKey | undefined {
  const name = nameOf(column);
  const exact = SERIES_KEYS.find((key) => cleanName(key) === name);
  if (exact) return exact;
  if (column.kind === "text") return undefined;
  const forecast = FORECAST.test(name);
  if (PRICE.test(name) || isMoneyPerEnergy(labelOf(column))) {
    if (/gas|fuel|heat|export|feed|sell|co2|carbon|loss|congestion/.test(name)) return undefined;
    return forecast ? "priceForecastPerKwh" : "pricePerKwh";
  }
  if (NOT_POWER.test(name) || /\b(gas|fuel)\b/.test(name) || unitIn(labelOf(column), "power") === "foreign")
    return undefined;
  const kind = HEAT.test(name) ? "heat" : RENEWABLE.test(name) ? "renewable" : LOAD.test(name) ? "load" : undefined;
  return kind && `${kind}${forecast ? "Forecast" : ""}Kw`;
}

export function listHeaders(columns: readonly Column[]): string {
  const shown = columns.slice(0, 12).map(({ header }) => show(header));
  return shown.join(", ") + (columns.length > 12 ? ` and ${columns.length - 12} more` : "");
}

/** `prefix` is the file's name, as a flag would need it. */
function refuseChoice(name: string, prefix: string, key: SeriesKey, choices: readonly Column[]): never {
  const flag = flagOf(key);
  const twins = choices.some((column, i) => choices.findIndex(({ header }) => header === column.header) < i);
  const mend =
    flag && choices.length > 0 && !twins
      ? `Name the right one, in the form --${flag} ${JSON.stringify(`${prefix}#${choices[0].header}`)}.`
      : "Give each series one column, with a header of its own.";
  const cause = `the ${cleanName(key)} could be in any of these columns`;
  throw new InputError(name, `${cause}: ${listHeaders(choices) || "it has no columns of numbers"}. ${mend}`);
}

/** The column with this header, or the only one whose header begins so. */
export function namedColumn(columns: readonly Column[], wanted: string, name: string): Column {
  const fold = (text: string): string => text.normalize().trim().toLowerCase();
  const tests = [
    (header: string) => header === wanted,
    (header: string) => fold(header) === fold(wanted),
    (header: string) => fold(header).startsWith(fold(wanted)),
  ];
  const matches =
    tests.map((test) => columns.filter(({ header }) => test(header))).find(({ length }) => length > 0) ?? [];
  if (matches.length === 1) return matches[0];
  if (matches.length > 1)
    throw new InputError(
      name,
      `several columns begin with ${show(wanted)}: ${listHeaders(matches)}. Give more of the header.`,
    );
  const near = nearest(
    wanted,
    columns.map(({ header }) => header.slice(0, 100)),
  );
  throw new InputError(
    name,
    `it has no column ${show(wanted)}. ${near.edits <= 3 ? `Did you mean ${show(near.name)}?` : `It has ${listHeaders(columns)}.`}`,
  );
}

function columnsMeaning(columns: readonly Column[], key: SeriesKey): Column[] {
  const all = columns.filter((column) => meaningOf(column) === key);
  const meant = all.some(({ kind }) => kind !== "blank")
    ? all.filter(({ kind, header }) => kind !== "blank" || header === SERIES[key].column)
    : all;
  const clean = meant.filter(({ header }) => header.toLowerCase() === SERIES[key].column);
  return clean.length > 0 ? clean : meant;
}

/** The column for one series, in a file that was given for it. */
export function soleColumn(columns: readonly Column[], key: SeriesKey, name: string): Column {
  const numeric = columns.filter((column) => column.kind === "number" && !IDENTITY.test(nameOf(column)));
  const { quantity } = SERIES[key];
  const fitting = numeric.filter((column) => unitIn(labelOf(column), quantity) !== "foreign");
  const choices = [columnsMeaning(columns, key), fitting, numeric, columns].find(({ length }) => length > 0) ?? [];
  return choices.length === 1 ? choices[0] : refuseChoice(name, name, key, choices);
}

/** The columns of a main trace for these series. Those that are `required` must be there. */
export function traceColumns(
  columns: readonly Column[],
  keys: readonly SeriesKey[],
  required: readonly SeriesKey[],
  name: string,
): [SeriesKey, Column][] {
  const unknown = columns.filter((column) => meaningOf(column) === undefined && column.kind !== "text");
  for (const { header } of unknown) {
    const near = nearest(
      header,
      keys.map((key) => SERIES[key].column),
    );
    if (near.edits > 2 || header.length < 6) continue;
    throw new InputError(name, `the column ${show(header)} is not known. Did you mean ${show(near.name)}?`);
  }
  return keys.flatMap((key): [SeriesKey, Column][] => {
    const choices = columnsMeaning(columns, key).filter(
      (column) => column.kind !== "blank" || flagOf(key) !== undefined || nameOf(column) === cleanName(key),
    );
    if (choices.length > 1) refuseChoice(name, "", key, choices);
    if (choices.length === 0 && required.includes(key)) {
      const others = unknown.length > 0 ? ` It also has ${listHeaders(unknown)}.` : "";
      throw new InputError(
        name,
        `it has no column ${SERIES[key].column}.${others} Add one, or give --${flagOf(key)} "#COLUMN", another file or a constant.`,
      );
    }
    return choices.map((column) => [key, column]);
  });
}
