// Checks one slot's balances of power and heat.
import type { Plant } from "../../model/public/plant.js";
import type { ScheduleSeries } from "../../model/public/results.js";
import type { CheckedTrace } from "../../model/public/trace.js";
import { amount, exceeds, type Findings } from "./findings.js";

export interface Evidence {
  plant: Plant;
  trace: CheckedTrace;
  series: ScheduleSeries;
}

export function exportPriceIn({ plant, trace }: Evidence, t: number): number | undefined {
  return trace.exportPricePerKwh?.[t] ?? plant.exportPricePerKwh;
}

export function exportLimitOf(evidence: Evidence): number {
  return exportPriceIn(evidence, 0) === undefined ? 0 : (evidence.plant.exportLimitKw ?? Infinity);
}

export function auditFlows(findings: Findings, evidence: Evidence, t: number, made: number, recovered: number): void {
  const { trace, series } = evidence;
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
  const limit = exportLimitOf(evidence);
  if (exceeds(exported, limit, scale))
    findings.add(t, "export-limit", `${amount(exported)} kW is exported, above the limit of ${limit} kW`);
  else if (exceeds(Math.min(exported, grid), 0, scale)) findings.add(t, "export", "power is bought and sold at once");
  else if ((exportPriceIn(evidence, t) ?? 0) < 0 && exceeds(Math.min(exported, surplus - curtailed), 0, scale)) {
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
