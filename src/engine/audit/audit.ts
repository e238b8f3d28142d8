// An independent check of a schedule. Nothing in this folder may import from outside it but model/.
import * as v from "valibot";
import { checkPlant } from "../../model/checks/plant.js";
import { check, listOf, record } from "../../model/checks/schema.js";
import { checkTrace, numberList } from "../../model/checks/trace.js";
import { plural } from "../../model/helpers/words.js";
import { InputError } from "../../model/public/errors.js";
import type { AuditOptions } from "../../model/public/options.js";
import { listUnits, type PlantUnit } from "../../model/public/plant.js";
import type { AuditResult, Cost, ScheduleSeries } from "../../model/public/results.js";
import { amount, exceeds, Findings } from "./findings.js";
import { auditFlows, exportLimitOf, exportPriceIn, type Evidence } from "./flows.js";
import { auditUnit, leastOutput, wasOn } from "./unit.js";

const optionsSchema = record({
  plant: v.unknown(),
  trace: v.unknown(),
  series: record({
    units: listOf(record({ on: numberList, outputKw: numberList, forcedStop: v.optional(numberList) })),
    gridKw: numberList,
    boilerKw: numberList,
    curtailedKw: numberList,
    exportKw: v.optional(numberList),
    cost: numberList,
  }),
});

function checkShape(series: ScheduleSeries, units: number, slots: number): void {
  const refuse = (what: string): never => {
    throw new InputError("schedule", `it has ${what}. Audit it with the plant and trace that it was made for.`);
  };
  if (series.units.length !== units) refuse(`${plural(series.units.length, "unit")}, but the plant has ${units}`);
  const flows = [series.gridKw, series.boilerKw, series.curtailedKw, series.exportKw ?? series.cost, series.cost];
  for (const { length } of [...flows, ...series.units.flatMap(({ on, outputKw }) => [on, outputKw])]) {
    if (length !== slots) refuse(`${plural(length, "slot")}, but the trace has ${slots}`);
  }
}

/** Whether unit `n` could not have stayed on beside the others that did. Grid-only stops every unit at once. */
function hadNoRoom(evidence: Evidence, units: readonly PlantUnit[], n: number, t: number): boolean {
  const { trace, series } = evidence;
  if (t === 0 && series.units.every(({ on }) => !on.includes(1))) return true;
  const least = units.reduce((sum, { generator }, other) => {
    const stays = other === n || (series.units[other].on[t] && wasOn(generator, series.units[other], t));
    return stays ? sum + leastOutput(generator, series.units[other], t, trace.slotHours) : sum;
  }, 0);
  return least > Math.max(0, trace.loadKw[t] - (trace.renewableKw?.[t] ?? 0)) + exportLimitOf(evidence);
}

function auditSlots(findings: Findings, evidence: Evidence): Cost {
  const { plant, trace, series } = evidence;
  const units = listUnits(plant);
  const hours = trace.slotHours;
  const cost = { total: 0, grid: 0, heat: 0, energy: 0, running: 0, startup: 0, export: 0 };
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
      const fuel = (generator.fuelKwhPerKwh ?? 0) * (trace.fuelPricePerKwh?.[t] ?? plant.fuelPricePerKwh ?? 0);
      charge("energy", (generator.energyCostPerKwh + fuel) * outputKw[t] * hours);
      if (on[t]) charge("running", generator.runningCostPerHour * hours);
      if (on[t] && !wasOn(generator, series.units[n], t)) charge("startup", generator.startupCost);
    });
    charge("grid", trace.pricePerKwh[t] * series.gridKw[t] * hours);
    charge("heat", (trace.heatPricePerKwh?.[t] ?? plant.heatPricePerKwh ?? 0) * series.boilerKw[t] * hours);
    charge("export", -(exportPriceIn(evidence, t) ?? 0) * (series.exportKw?.[t] ?? 0) * hours);
    auditFlows(findings, evidence, t, made, recovered);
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
  const evidence = { plant, trace, series };
  const forcedStops = units.reduce(
    (sum, unit, n) => sum + auditUnit(findings, unit, series.units[n], trace, (t) => hadNoRoom(evidence, units, n, t)),
    0,
  );
  const cost = auditSlots(findings, evidence);
  return {
    violations: findings.listed.sort((a, b) => a.slot - b.slot),
    violationCount: findings.count,
    forcedStops,
    cost,
  };
}
