// Results as rows of text, header first.
import type { CompareResult, Cost, ScheduleResult } from "../model/results.js";
import { formatCount, tidy } from "../model/words.js";
import { money, percent } from "./format.js";

export type Rows = string[][];

export const COST_PARTS: Record<Exclude<keyof Cost, "total">, string> = {
  grid: "Grid",
  heat: "Boiler heat",
  energy: "Generation",
  running: "Running",
  startup: "Start-ups",
};

export function costRows(cost: Cost): Rows {
  const parts = Object.entries(COST_PARTS).map(([key, label]) => [label, money(cost[key as keyof Cost], cost.total)]);
  return [["Part", "Cost"], ...parts, ["Total", money(cost.total)]];
}

export function unitRows({ units }: ScheduleResult): Rows {
  const rows = units.map(({ name, capacityKw, starts, runHours, energyKwh }) => [
    name,
    formatCount(capacityKw, Number.isInteger(capacityKw) ? 0 : 1),
    formatCount(starts),
    formatCount(runHours, Number.isInteger(tidy(runHours)) ? 0 : 2),
    formatCount(energyKwh),
  ]);
  return [["Unit", "Capacity (kW)", "Starts", "Hours on", "Energy (kWh)"], ...rows];
}

export function compareRows({ policies }: CompareResult): Rows {
  const scale = policies[0].cost.total;
  const rows = policies.map(({ policy, cost, saving, savingFraction, shareOfOptimum, starts }) => [
    policy,
    money(cost.total, scale),
    money(saving, scale),
    percent(savingFraction),
    percent(shareOfOptimum),
    formatCount(starts),
  ]);
  return [["Policy", "Cost", "Saving", "Saving %", "Share of optimum", "Starts"], ...rows];
}
