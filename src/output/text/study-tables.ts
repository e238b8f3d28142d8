// Monte Carlo and sweep results as rows of text, header first.

import { formatCount, tidy } from "../../model/helpers/words.js";
import type { AnySimulateResult, SweepRow, SweepSummary } from "../../model/public/study-results.js";
import { money, policyLabel } from "./format.js";
import { policyRows, type Rows } from "./tables.js";

export function simulateRows({ policies, optimum, gridOnlyCost }: AnySimulateResult<string>): Rows {
  return policyRows(
    policies.map((row) => ({ ...row, total: row.cost.mean })),
    optimum,
    gridOnlyCost,
    true,
  );
}

const interval = (ends: readonly number[], scale: number): string => ends.map((end) => money(end, scale)).join(" to ");

export function spreadRows({ policies, optimum, gridOnlyCost: scale }: AnySimulateResult<string>): Rows {
  const rows = policies.map(({ policy, cost }) => [
    policyLabel(policy, optimum),
    interval(cost.ci95, scale),
    ...[cost.sd, cost.p5, cost.p50, cost.p95].map((value) => money(value, scale)),
  ]);
  return [["Policy", "95 % interval of the mean", "SD", "5th pct", "Median", "95th pct"], ...rows];
}

export function differenceRows({ differences, gridOnlyCost: scale }: AnySimulateResult<string>): Rows {
  const rows = differences.map(({ policy, against, mean, ci95 }) => [
    `${policy} minus ${against}`,
    money(mean, scale),
    interval(ci95, scale),
  ]);
  return [["Paired difference in cost", "Mean", "95 % interval"], ...rows];
}

type Axis = SweepSummary["axes"][number];

/** A scale of one machine is shown as its size. */
export const axisNumber = ({ size }: Axis, value: number): number => (size ? tidy(value * size, 6) : value);

export function axisValue(axis: Axis, value: SweepRow[string]): string {
  const shown = typeof value === "number" ? axisNumber(axis, value) : value;
  return typeof shown === "number" && Number.isInteger(shown) ? formatCount(shown) : String(shown);
}

const MOST_CHOICES = 30;

/** The best cells; or where conditions vary, the best choice under each, with the conditions first. */
export function bestRows({ best, bestChoices, conditions, rankedBy, ...summary }: SweepSummary): Rows {
  const axes = summary.axes.toSorted((a, b) => +conditions.includes(b.name) - +conditions.includes(a.name));
  const shown = conditions.length > 0 ? bestChoices.slice(0, MOST_CHOICES) : best;
  const trips = shown.some((row) => row.forced_stops_mean !== 0);
  const figures: Record<string, string> =
    rankedBy === "npv"
      ? { saving: "Saving", npv: "Net present value" }
      : { cost_mean: "Mean cost", capacity_cost: "Capacity cost", net_saving: "Net saving" };
  const rows = shown.map((row) => [
    ...axes.map((axis) => axisValue(axis, row[axis.name])),
    formatCount(Number(row.installed_kw)),
    ...Object.keys(figures).map((column) => money(Number(row[column]), Number(row.grid_only_cost))),
    ...(rankedBy === "npv" ? [row.payback_years === null ? "never" : formatCount(Number(row.payback_years), 1)] : []),
    ...(trips ? [formatCount(Number(row.forced_stops_mean), 1)] : []),
  ]);
  return [
    [
      ...axes.map(({ label }) => label),
      "Installed kW",
      ...Object.values(figures),
      ...(rankedBy === "npv" ? ["Payback (years)"] : []),
      ...(trips ? ["Forced stops"] : []),
    ],
    ...rows,
  ];
}

export const RANK_NAMES = { npv: "net present value", net_saving: "net saving" };

/** What `bestRows` shows. */
export function describeBest({ conditions, bestChoices, rankedBy, axes }: SweepSummary): string {
  if (conditions.length === 0) return `The best by ${RANK_NAMES[rankedBy]}`;
  const labels = axes
    .filter(({ name }) => conditions.includes(name))
    .map(({ label }) => label[0].toLowerCase() + label.slice(1));
  const which = `each ${labels.join(" and ")}${bestChoices.length > MOST_CHOICES ? ` (the first ${MOST_CHOICES})` : ""}`;
  const hasChoice = axes.some(({ name, values }) => values.length > 1 && !conditions.includes(name));
  return hasChoice ? `The best choice by ${RANK_NAMES[rankedBy]}, for ${which}` : `The result for ${which}`;
}

export const describeSpread = ({ hasBreakdowns }: AnySimulateResult<string>): string =>
  `The spread is that of forecast error${hasBreakdowns ? " and breakdowns" : ""} only. Loads, prices and the weather are the same in every run, so it is not the risk of an investment.`;
