import { formatCount } from "../../model/helpers/words.js";
// Monte Carlo and sweep results as rows of text, header first.
import type { SimulateResult, SweepSummary } from "../../model/public/study-results.js";
import { money, policyLabel } from "./format.js";
import { policyRows, type Rows } from "./tables.js";

export function simulateRows({ policies, optimum, gridOnlyCost }: SimulateResult): Rows {
  return policyRows(
    policies.map((row) => ({ ...row, total: row.cost.mean })),
    optimum,
    gridOnlyCost,
    true,
  );
}

const interval = (ends: readonly number[], scale: number): string => ends.map((end) => money(end, scale)).join(" to ");

export function spreadRows({ policies, optimum, gridOnlyCost: scale }: SimulateResult): Rows {
  const rows = policies.map(({ policy, cost }) => [
    policyLabel(policy, optimum),
    interval(cost.ci95, scale),
    ...[cost.sd, cost.p5, cost.p50, cost.p95].map((value) => money(value, scale)),
  ]);
  return [["Policy", "95 % interval of the mean", "SD", "5th pct", "Median", "95th pct"], ...rows];
}

export function differenceRows({ differences, gridOnlyCost: scale }: SimulateResult): Rows {
  const rows = differences.map(({ policy, against, mean, ci95 }) => [
    `${policy} minus ${against}`,
    money(mean, scale),
    interval(ci95, scale),
  ]);
  return [["Paired difference in cost", "Mean", "95 % interval"], ...rows];
}

export function bestRows({ best, ...summary }: SweepSummary): Rows {
  const axes = summary.axes.map(({ name }) => name);
  const trips = best.some((row) => row.forced_stops_mean !== 0);
  const rows = best.map((row) => [
    ...axes.map((axis) => String(row[axis])),
    formatCount(Number(row.installed_kw)),
    ...[row.cost_mean, row.capacity_cost, row.net_saving].map((value) =>
      money(Number(value), Number(row.grid_only_cost)),
    ),
    ...(trips ? [formatCount(Number(row.forced_stops_mean), 1)] : []),
  ]);
  return [
    [...axes, "Installed kW", "Mean cost", "Capacity cost", "Net saving", ...(trips ? ["Forced stops"] : [])],
    ...rows,
  ];
}
