// Checks one slot's balances of power and heat.
import type { Plant } from "../model/plant.js";
import type { ScheduleSeries } from "../model/results.js";
import type { CheckedTrace } from "../model/trace.js";
import { amount, exceeds, type Findings } from "./findings.js";

export interface Subject {
  plant: Plant;
  trace: CheckedTrace;
  series: ScheduleSeries;
}

export function exportPriceIn({ plant, trace }: Subject, t: number): number | undefined {
  return trace.exportPricePerKwh?.[t] ?? plant.exportPricePerKwh;
}

export function exportLimitOf(subject: Subject): number {
  return exportPriceIn(subject, 0) === undefined ? 0 : (subject.plant.exportLimitKw ?? Infinity);
}

export function auditFlows(findings: Findings, subject: Subject, t: number, made: number, recovered: number): void {
  const { trace, series } = subject;
  const [load, heat, renewable] = [trace.loadKw[t], trace.heatKw?.[t] ?? 0, trace.renewableKw?.[t] ?? 0];
  const [grid, boiler, curtailed, exported] = [
    series.gridKw[t],
    series.boilerKw[t],
    series.curtailedKw[t],
    series.exportKw?.[t] ?? 0,
  ];
  const scale = load + renewable + made;
  for (const [name, flow] of Object.entries({ grid, boiler, curtailed, exported })) {
    if (exceeds(0, flow)) findings.add(t, "negative-flow", `${name} power is ${amount(flow)} kW`);
  }
  const supply = made + grid + renewable - curtailed - exported;
  if (exceeds(Math.abs(supply - load), 0, scale)) {
    findings.add(t, "power-balance", `supply is ${amount(supply)} kW, but load is ${amount(load)} kW`);
  }
  const surplus = Math.max(0, renewable - load);
  if (exceeds(curtailed, surplus, scale)) {
    findings.add(t, "curtailment", `${amount(curtailed)} kW is curtailed, more than the renewables' surplus`);
  }
  const limit = exportLimitOf(subject);
  if (exceeds(exported, limit, scale))
    findings.add(t, "export-limit", `${amount(exported)} kW is exported, above the limit of ${limit} kW`);
  else if (exceeds(Math.min(exported, grid), 0, scale)) findings.add(t, "export", "power is bought and sold at once");
  else if ((exportPriceIn(subject, t) ?? 0) < 0 && exceeds(Math.min(exported, surplus - curtailed), 0, scale)) {
    findings.add(t, "export", "renewable power is sold at a loss, and could be curtailed");
  }
  if (exceeds(heat, boiler + recovered)) {
    findings.add(
      t,
      "heat-balance",
      `heat supply is ${amount(boiler + recovered)} kW, but demand is ${amount(heat)} kW`,
    );
  }
}
