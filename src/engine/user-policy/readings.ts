// A slot as a user's policy is shown it.

import type { View } from "../../../assembly/records/problem.js";
import type { PolicyStep } from "../../model/public/user-policy.js";
import type { Site } from "../site/site.js";

export type ReadingsOf = (t: number) => PolicyStep["now"];

/** The measured readings, or those of a forecast. */
export function readingsIn({ plant, trace }: Pick<Site, "plant" | "trace">, view?: View): ReadingsOf {
  const zeros = new Float64Array(trace.loadKw.length);
  const { heatPricePerKwh, fuelPricePerKwh, heatKw = zeros, renewableKw = zeros, renewableForecastKw = zeros } = trace;
  const { load, heat, price } = view ?? { load: trace.loadKw, heat: heatKw, price: trace.pricePerKwh };
  const renewable = view ? new Float64Array(zeros.length) : renewableKw;
  // A view holds only what renewables leave of the load, and taking that from the load again would round.
  for (let t = 0; view && t < zeros.length; t++) {
    const residual = view.residual[t];
    if (residual === load[t] - renewableKw[t]) renewable[t] = renewableKw[t];
    else renewable[t] = residual === load[t] - renewableForecastKw[t] ? renewableForecastKw[t] : load[t] - residual;
  }
  const exportPrice = view?.exportPrice ?? trace.exportPricePerKwh;
  const sells = (trace.exportPricePerKwh ?? plant.exportPricePerKwh) !== undefined;
  return (t) => {
    const readings: PolicyStep["now"] = {
      loadKw: load[t],
      heatKw: heat[t],
      renewableKw: renewable[t],
      pricePerKwh: price[t],
    };
    if (heatPricePerKwh) readings.heatPricePerKwh = heatPricePerKwh[t];
    if (fuelPricePerKwh) readings.fuelPricePerKwh = fuelPricePerKwh[t];
    if (sells) readings.exportPricePerKwh = exportPrice ? exportPrice[t] : plant.exportPricePerKwh;
    return readings;
  };
}
