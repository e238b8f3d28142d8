// Checks one store against its limits, straight from the plant file's numbers.

import type { Store } from "../../model/public/plant.js";
import type { StoreSeries } from "../../model/public/results.js";
import { amount, exceeds, type Findings } from "./findings.js";

export function auditStore(
  findings: Findings,
  name: string,
  store: Store,
  { chargeKw, dischargeKw, levelKwh }: StoreSeries,
  hours: number,
  mayUseReserve: (t: number) => boolean,
): void {
  const {
    capacityKwh,
    powerKw = Infinity,
    chargeEfficiency = 1,
    dischargeEfficiency = 1,
    lossPerHour = 0,
    initialKwh = 0,
    reserveKwh = 0,
  } = store;
  const kept = (1 - lossPerHour) ** hours;
  for (let t = 0; t < levelKwh.length; t++) {
    const fault = (rule: string, message: string): void => findings.add(t, rule, message, name);
    const [into, out, level] = [chargeKw[t], dischargeKw[t], levelKwh[t]];
    for (const [verb, flow, most] of [
      ["takes", into, store.chargeKw ?? powerKw],
      ["gives", out, store.dischargeKw ?? powerKw],
    ] as const) {
      if (exceeds(0, flow)) fault("negative-flow", `it ${verb} ${amount(flow)} kW`);
      if (exceeds(flow, most)) fault("store-power", `it ${verb} ${amount(flow)} kW, above its ${most} kW`);
    }
    if (exceeds(Math.min(out * hours, reserveKwh - level), 0, capacityKwh) && reserveKwh > 0 && !mayUseReserve(t))
      fault(
        "reserve",
        `it gives ${amount(out)} kW and ends at ${amount(level)} kWh, below its reserve of ${reserveKwh} kWh`,
      );
    if (exceeds(Math.min(into, out), 0)) fault("store-direction", "it fills and empties at once");
    if (exceeds(0, level, capacityKwh) || exceeds(level, capacityKwh))
      fault("store-level", `its level is ${amount(level)} kWh, outside 0 to ${capacityKwh} kWh`);
    const expected =
      (t === 0 ? initialKwh : levelKwh[t - 1]) * kept + hours * (into * chargeEfficiency - out / dischargeEfficiency);
    if (exceeds(Math.abs(level - expected), 0, capacityKwh))
      fault("store-balance", `its level is ${amount(level)} kWh, but its flows leave ${amount(expected)} kWh`);
  }
}
