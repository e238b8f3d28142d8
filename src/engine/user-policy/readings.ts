// A slot as a user's policy is shown it.

import type { View } from "../../../assembly/records/problem.js";
import type { PolicyStep } from "../../model/public/user-policy.js";
import type { Site } from "../site/site.js";

export type ReadingsOf = (t: number) => PolicyStep["now"];

/** The measured readings, or those of a forecast. */
export function readingsIn({ plant, trace }: Pick<Site, "plant" | "trace">, view?: View): ReadingsOf {
  const { heatPricePerKwh, fuelPricePerKwh, renewableKw, renewableForecastKw } = trace;
  const [load, heat, price] = view
    ? [view.load, view.heat, view.price]
    : [trace.loadKw, trace.heatKw, trace.pricePerKwh];
  const exportPrice = view?.exportPrice ?? trace.exportPricePerKwh;
  const sells = (trace.exportPricePerKwh ?? plant.exportPricePerKwh) !== undefined;

  // A view holds only what renewables leave of the load, and taking that from the load again would round.
  function renewableIn(t: number): number {
    const [real, given] = [renewableKw?.[t] ?? 0, renewableForecastKw?.[t] ?? 0];
    if (!view || view.residual[t] === load[t] - real) return real;
    return view.residual[t] === load[t] - given ? given : load[t] - view.residual[t];
  }

  return (t) => {
    const readings: PolicyStep["now"] = {
      loadKw: load[t],
      heatKw: heat?.[t] ?? 0,
      renewableKw: renewableIn(t),
      pricePerKwh: price[t],
    };
    if (heatPricePerKwh) readings.heatPricePerKwh = heatPricePerKwh[t];
    if (fuelPricePerKwh) readings.fuelPricePerKwh = fuelPricePerKwh[t];
    if (sells) readings.exportPricePerKwh = exportPrice?.[t] ?? plant.exportPricePerKwh;
    return readings;
  };
}
