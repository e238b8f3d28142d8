// A user's program against 0.2.0. It must compile, unchanged, against every later release.
import { createController, createEngine, readTraceAsync } from "gridchase";
import type * as G from "gridchase";
import { loadTrace, renderReport, runStudy } from "gridchase/node";

export type {
  AppraisalResult,
  AppraiseOptions,
  Basis,
  BilledPeak,
  Bills,
  DataSheet,
  DemandCharge,
  Finance,
  Outage,
  PlannedSlot,
  Promised,
  Sensitivity,
  SheetFit,
  Store,
  StoreName,
  StoreSeries,
  StoreSummary,
  TariffStep,
  Totals,
  Verdict,
  When,
} from "gridchase";

const when: G.When = { months: [6], dates: { from: "05-15", to: "10-14" }, days: ["sat"], hours: { from: 1, to: 2 } };
const charge: G.DemandCharge = { ...when, name: "peak", pricePerKw: 9, per: "year", peakSoFarKw: 1, anyOf: [when] };
const dataSheet: G.DataSheet = { basis: "lhv", points: [{ load: 1, electricalEfficiency: 0.4, thermalEfficiency: 0.4 }] };
const store: Required<Pick<G.Store, "capacityKwh" | "chargeKw" | "dischargeKw" | "powerKw">> & G.Store = {
  capacityKwh: 9,
  powerKw: 3,
  chargeKw: 2,
  dischargeKw: 3,
  chargeEfficiency: 0.9,
  dischargeEfficiency: 0.9,
  lossPerHour: 0,
  initialKwh: 1,
  wearCostPerKwh: 0,
  capitalCost: 5,
  fixedCostPerYear: 1,
};
const finance: G.Finance = { years: 15, discountRate: 0.07, escalationRate: 0 };
const costs = { capacityKw: 100, startupCost: 5, runningCostPerHour: 1, energyCostPerKwh: 0 };
const plant: G.Plant = {
  name: "site",
  currency: "$",
  generators: [
    { ...costs, dataSheet, capitalCost: 1, fixedCostPerYear: 1 },
    { ...costs, noLoadFuelKw: 1, noLoadHeatKw: 1 },
  ],
  demandCharges: [charge],
  importLimitKw: 9,
  gridOutages: [{ from: 1, to: "2025-07-01T00:00" }],
  unservedCostPerKwh: 10,
  curtailsRenewables: true,
  dumpsHeat: false,
  battery: store,
  heatStore: store,
  finance,
  fuelPricePerTherm: 1,
  fuelPricePerMwh: 1,
  fuelPriceBasis: "hhv",
  hhvPerLhv: 1.1,
  boiler: { efficiency: 0.8, basis: "lhv" },
  gridCo2KgPerKwh: 0.4,
  fuelCo2KgPerKwh: 0.2,
};
const tariff: G.Tariff = { periods: [{ ...when, pricePerKwh: 0.1 }], demandCharges: [charge], holidays: [] };
const reading: G.ReadOptions = { price: tariff, heatScale: 0.8, loadWhere: ["a=b"], cumulative: ["load"] };
const trace: G.Trace<Float64Array> = await readTraceAsync(new Uint8Array(), reading);
const engine = await createEngine();

const options: G.AppraiseOptions = { plant, trace: await loadTrace({ load: "meter.csv" }), whatIf: false, window: 24 };
const appraisal: G.AppraisalResult = engine.appraise(options);
const verdict: G.Verdict = appraisal;
const change: G.Sensitivity = appraisal.sensitivities[0];
const schedule: G.ScheduleResult = engine.schedule({ plant, trace, policy: "adaptive" });
const totals: G.Totals = schedule;
const battery: G.StoreSeries | undefined = schedule.series.battery;
const comparison = engine.compare({ plant, trace });
const simulation = await engine.simulate({ plant, trace, policy: "adaptive" });
const sweep = await engine.sweep({ plant, trace, vary: { dumpsHeat: [true, false], "battery.scale": [1] } });
const study = await runStudy("study.json");

const step: G.TariffStep = {
  time: "2025-07-01T12:00",
  now: { loadKw: 1 },
  forecast: [{ loadKw: 1 }],
  available: [true, false],
  gridDown: false,
  batteryKwh: 1,
  heatStoreKwh: 1,
};
const answer = createController({ plant, price: tariff, history: trace, timezone: "UTC" }).step(step);
const planned: G.PlannedSlot[] = answer.plan ?? [];

export const numbers: number[] = [
  verdict.npv,
  verdict.irr ?? 0,
  verdict.paybackYears ?? 0,
  verdict.cashFlow[0],
  change.change,
  appraisal.finance.years + appraisal.finance.discountRate + appraisal.finance.escalationRate,
  appraisal.bill.after.demand + appraisal.months[0].before.unserved + appraisal.bill.before.wear,
  appraisal.billedPeaks.after[0].peakKw,
  appraisal.energy.fuelKwh ?? appraisal.energy.dumpedHeatKwh,
  appraisal.co2Kg?.after ?? 0,
  appraisal.foresight?.atMost ?? 0,
  appraisal.fits[0].fuelError,
  totals.stores[0].fullCycles + totals.unservedKwh + totals.curtailedKwh,
  battery?.levelKwh[0] ?? 0,
  schedule.promise?.mostExtraCost ?? 0,
  comparison.optimum.lowerBound,
  simulation.optimumCost + simulation.optimum.bestCost,
  sweep.scores[0] + study.impossibleCells + sweep.bestChoices.length + sweep.conditions.length,
  step.now.loadKw + (step.forecast?.[0].loadKw ?? 0),
  planned[0].batteryKw ?? answer.heatStoreKwh ?? 0,
  trace.demandCharges?.[0].pricePerKw ?? 0,
];
export const names: [G.StoreName, G.PolicyName, G.PolicyName, G.PolicyName, "npv" | "net_saving"] = [
  totals.stores[0].store,
  schedule.policy,
  comparison.policies[0].policy,
  simulation.policies[0].policy,
  sweep.rankedBy,
];
export const page: string = await renderReport({ plant, trace, appraisal });
