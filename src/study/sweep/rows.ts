// The columns of a sweep's results.
import { savingOf, shareOfOptimum, yardstickOf } from "../../engine/bill/ledger.js";
import type { OptimumStanding } from "../../model/public/results.js";
import type { Distribution, SweepRow } from "../../model/public/study-results.js";
import type { Problem } from "../../model/records/problem.js";
import type { Sample } from "../simulate/runs.js";
import { distribution } from "../simulate/statistics.js";
import { cellCount, type GridAxis } from "./axes.js";

/** A value for each column. */
export type Row = (number | string | null)[];

/** What a cell is measured against. */
export interface Baseline {
  gridOnly: number;
  optimum: OptimumStanding;
}

export interface Summary {
  cost: Distribution;
  starts: number;
  forcedStops: number;
}

interface Cell extends Summary, Baseline {
  installedKw: number;
  capacityCost: number;
}

const HOURS_IN_YEAR = 8760;

const RESULTS: Record<string, (cell: Cell) => Row[number]> = {
  cost_mean: ({ cost }) => cost.mean,
  cost_sd: ({ cost }) => cost.sd,
  cost_ci95_low: ({ cost }) => cost.ci95[0],
  cost_ci95_high: ({ cost }) => cost.ci95[1],
  cost_p5: ({ cost }) => cost.p5,
  cost_p50: ({ cost }) => cost.p50,
  cost_p95: ({ cost }) => cost.p95,
  saving: ({ cost, gridOnly }) => savingOf(cost.mean, gridOnly).saving,
  saving_fraction: ({ cost, gridOnly }) => savingOf(cost.mean, gridOnly).savingFraction,
  share_of_optimum: ({ cost, gridOnly, optimum }) => shareOfOptimum(cost.mean, gridOnly, optimum),
  starts_mean: ({ starts }) => starts,
  forced_stops_mean: ({ forcedStops }) => forcedStops,
  grid_only_cost: ({ gridOnly }) => gridOnly,
  optimum_cost: ({ optimum }) => yardstickOf(optimum),
  optimum_kind: ({ optimum }) => optimum.kind,
  installed_kw: ({ installedKw }) => installedKw,
  capacity_cost: ({ capacityCost }) => capacityCost,
  net_saving: ({ cost, gridOnly, capacityCost }) => gridOnly - cost.mean - capacityCost,
};

export function columnsOf(axes: readonly GridAxis[]): string[] {
  return [...axes.map(({ name }) => name), ...Object.keys(RESULTS)];
}

export function summarise({ costs, ...counts }: Sample): Summary {
  return { cost: distribution(costs), ...counts };
}

export function rowOf(result: Summary & Baseline, problem: Problem, capacityCostPerKwYear: number): Row {
  const installedKw = problem.units.reduce((sum, { capacity }) => sum + capacity, 0);
  const capacityCost = (installedKw * capacityCostPerKwYear * problem.slots * problem.slotHours) / HOURS_IN_YEAR;
  const cell = { ...result, installedKw, capacityCost };
  return Object.values(RESULTS).map((column) => column(cell));
}

export function namedRow(columns: readonly string[], row: Row): SweepRow {
  return Object.fromEntries(columns.map((column, i) => [column, row[i]]));
}

const BEST_KEPT = 5;

/** Takes the rows in grid order. Keeps every net saving, and the best rows whole; of equals, the earlier stays ahead. */
export class Standings {
  readonly netSavings: Float64Array;
  readonly #columns: readonly string[];
  readonly #score: number;
  #rows: Row[] = [];
  #count = 0;

  constructor(axes: readonly GridAxis[]) {
    this.#columns = columnsOf(axes);
    this.#score = this.#columns.lastIndexOf("net_saving");
    this.netSavings = new Float64Array(cellCount(axes));
  }

  add(row: Row): void {
    const score = (each: Row): number => Number(each[this.#score]);
    this.netSavings[this.#count++] = score(row);
    if (this.#rows.length === BEST_KEPT && score(row) <= score(this.#rows[BEST_KEPT - 1])) return;
    this.#rows = [...this.#rows, row].sort((a, b) => score(b) - score(a)).slice(0, BEST_KEPT);
  }

  best(): SweepRow[] {
    return this.#rows.map((row) => namedRow(this.#columns, row));
  }
}
