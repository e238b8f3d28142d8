// From a project to what the engine takes.
import type { Plant, ReadOptions } from "gridchase";
import { titleOf } from "../project/fields.js";
import { assumedPaths } from "../project/forms.js";
import { type Project, type Role, ROLES, usesGasMeter } from "../project/project.js";
import { EXAMPLE_FILE } from "../project/starts.js";

export interface Reading {
  options: ReadOptions;
  /** The series whose unit nobody has given. */
  unitless: Role[];
  addedPerKwh?: number;
  sells?: boolean;
}

export interface Study {
  reading: Reading;
  plant: Plant;
  pricesPublished?: string;
  budget?: number;
  /** For the report. */
  notices: string[];
}

const HHV_PER_LHV = 1.108;

/** Without `withPrices`, the price is 0, and the heat is as the meter shows it. */
export function readingOf(project: Project, withPrices: boolean): Reading {
  const { files, pricing, tariff, urdb, market } = project;
  const { column, ...answers } = project.answers;
  const isMarket = withPrices && pricing === "market";
  const series = project.series.filter(({ role }) => role !== "price" || isMarket);
  const isUsed = (role: string): boolean => series.some((each) => each.role === role);
  const given = Object.entries(answers)
    .filter(([option]) => ROLES.every((role) => isUsed(role) || !option.startsWith(role)))
    .map(([option, answer]) => [
      option,
      /^(cumulative|typical)$/.test(option) ? [answer].flat().map(String).filter(isUsed) : answer,
    ]);
  const sources = ROLES.filter(isUsed).map((role) => [
    role,
    series
      .filter((each) => each.role === role)
      .map((each) => ({
        name: each.file,
        data: files.find(({ name }) => name === each.file)?.data,
        column: each.column,
      })),
  ]);
  const price = !withPrices ? 0 : pricing === "urdb" && urdb ? { ...urdb, column: column?.toString() } : tariff;
  return {
    options: { load: 0, price, ...(Object.fromEntries([...given, ...sources]) as ReadOptions) },
    unitless: series.filter(({ role, hasUnit }) => !hasUnit && !answers[`${role}Unit`]).map(({ role }) => role),
    ...(isMarket && { addedPerKwh: market.addedPerKwh, sells: market.sells }),
  };
}

/** The heat that the boiler makes of a kWh of gas as billed. */
function heatPerGas({ boiler, fuelPriceBasis, hhvPerLhv = HHV_PER_LHV }: Plant): number | undefined {
  const basis = boiler?.basis ?? fuelPriceBasis;
  return boiler && boiler.efficiency * (basis === fuelPriceBasis ? 1 : basis === "hhv" ? hhvPerLhv : 1 / hhvPerLhv);
}

function doubtsOf(project: Project): string[] {
  const assumed = assumedPaths(project).map(titleOf);
  const count = assumed.length === 1 ? "one value is" : `${assumed.length} values are`;
  return [
    ...(project.series.some(({ file }) => file === EXAMPLE_FILE)
      ? ["Warning: the meter readings are those of a made-up example."]
      : []),
    ...(assumed.length > 0
      ? [
          `Warning: ${count} only assumed, and not confirmed for this site. The last section lists them.`,
          `Assumed and not confirmed: ${[...new Set(assumed)].join("; ")}.`,
        ]
      : []),
  ];
}

export function studyOf(project: Project): Study {
  const { plant, pricing, market } = project;
  const reading = readingOf(project, true);
  if (usesGasMeter(project)) reading.options.heatScale = heatPerGas(plant);
  const hour = pricing === "market" ? market.publishedHour : undefined;
  const pricesPublished = hour === undefined ? undefined : new Date(hour * 3.6e6).toISOString().slice(11, 16);
  return { reading, plant, pricesPublished, notices: doubtsOf(project) };
}

/** The site without a plant, and without its heat. */
export function billStudyOf(project: Project): Study {
  const { demandCharges, exportPricePerKwh, exportLimitKw, exportPremiumPerKwh } = project.plant;
  const plant = { generators: [], demandCharges, exportPricePerKwh, exportLimitKw, exportPremiumPerKwh };
  return { reading: readingOf(project, true), plant, notices: [] };
}
