// An independent check of a schedule. Nothing in this folder may import from engine/, theory/ or backend/.
import * as v from "valibot";
import { InputError } from "../model/errors.js";
import { checkPlant } from "../model/plant-schema.js";
import { listUnits, type Plant } from "../model/plant.js";
import type { AuditOptions } from "../model/requests.js";
import type { AuditResult, Cost, ScheduleSeries } from "../model/results.js";
import { check, listOf, record } from "../model/schema.js";
import { checkTrace, numberList } from "../model/trace-schema.js";
import type { CheckedTrace } from "../model/trace.js";
import { plural } from "../model/words.js";
import { amount, exceeds, Findings } from "./findings.js";
import { auditUnit } from "./unit.js";

const optionsSchema = record({
  plant: v.unknown(),
  trace: v.unknown(),
  series: record({
    units: listOf(record({ on: numberList, outputKw: numberList })),
    gridKw: numberList,
    boilerKw: numberList,
    curtailedKw: numberList,
    cost: numberList,
  }),
});

function checkShape(series: ScheduleSeries, units: number, slots: number): void {
  const refuse = (what: string): never => {
    throw new InputError("schedule", `it has ${what}. Audit it with the plant and trace that it was made for.`);
  };
  if (series.units.length !== units) refuse(`${plural(series.units.length, "unit")}, but the plant has ${units}`);
  const flows = [series.gridKw, series.boilerKw, series.curtailedKw, series.cost];
  for (const { length } of [...flows, ...series.units.flatMap(({ on, outputKw }) => [on, outputKw])]) {
    if (length !== slots) refuse(`${plural(length, "slot")}, but the trace has ${slots}`);
  }
}

function auditFlows(
  findings: Findings,
  trace: CheckedTrace,
  series: ScheduleSeries,
  t: number,
  made: number,
  recovered: number,
): void {
  const [load, heat, renewable] = [trace.loadKw[t], trace.heatKw?.[t] ?? 0, trace.renewableKw?.[t] ?? 0];
  const [grid, boiler, curtailed] = [series.gridKw[t], series.boilerKw[t], series.curtailedKw[t]];
  const scale = load + renewable;
  for (const [name, flow] of Object.entries({ grid, boiler, curtailed })) {
    if (exceeds(0, flow)) findings.add(t, "negative-flow", `${name} power is ${amount(flow)} kW`);
  }
  const supply = made + grid + renewable - curtailed;
  if (exceeds(Math.abs(supply - load), 0, scale)) {
    findings.add(t, "power-balance", `supply is ${amount(supply)} kW, but load is ${amount(load)} kW`);
  }
  if (exceeds(curtailed, Math.max(0, renewable - load), scale)) {
    findings.add(t, "curtailment", `${amount(curtailed)} kW is curtailed, more than the renewables' surplus`);
  }
  if (exceeds(heat, boiler + recovered)) {
    findings.add(
      t,
      "heat-balance",
      `heat supply is ${amount(boiler + recovered)} kW, but demand is ${amount(heat)} kW`,
    );
  }
}

function auditSlots(findings: Findings, plant: Plant, trace: CheckedTrace, series: ScheduleSeries): Cost {
  const units = listUnits(plant);
  const hours = trace.slotHours;
  const cost = { total: 0, grid: 0, heat: 0, energy: 0, running: 0, startup: 0 };
  for (let t = 0; t < trace.loadKw.length; t++) {
    let owed = 0;
    let turnover = 0;
    const charge = (part: keyof Cost, money: number): void => {
      cost[part] += money;
      owed += money;
      turnover += Math.abs(money);
    };
    let made = 0;
    let recovered = 0;
    units.forEach(({ generator }, n) => {
      const { on, outputKw } = series.units[n];
      made += outputKw[t];
      recovered += outputKw[t] * (generator.heatRecovery ?? 0);
      charge("energy", generator.energyCostPerKwh * outputKw[t] * hours);
      if (on[t]) charge("running", generator.runningCostPerHour * hours);
      if (on[t] && !(t > 0 && on[t - 1])) charge("startup", generator.startupCost);
    });
    charge("grid", trace.pricePerKwh[t] * series.gridKw[t] * hours);
    charge("heat", (plant.heatPricePerKwh ?? 0) * series.boilerKw[t] * hours);
    auditFlows(findings, trace, series, t, made, recovered);
    if (exceeds(Math.abs(series.cost[t] - owed), 0, turnover)) {
      findings.add(t, "cost", `the schedule says ${amount(series.cost[t])}, but its flows cost ${amount(owed)}`);
    }
    cost.total += owed;
  }
  return cost;
}

export function audit(options: AuditOptions): AuditResult {
  check(optionsSchema, options, "");
  const plant = checkPlant(options.plant);
  const trace = checkTrace(options.trace);
  const { series } = options;
  const units = listUnits(plant);
  checkShape(series, units.length, trace.loadKw.length);
  const findings = new Findings();
  units.forEach((unit, n) => auditUnit(findings, unit, series.units[n]));
  const cost = auditSlots(findings, plant, trace, series);
  return { violations: findings.listed.sort((a, b) => a.slot - b.slot), violationCount: findings.count, cost };
}
