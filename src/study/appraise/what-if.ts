// The same site at other prices.

import type { Sensitivity } from "../../model/public/appraisal.js";
import { burnsFuel, chargesOf, type Plant } from "../../model/public/plant.js";
import type { CheckedTrace } from "../../model/public/trace.js";

interface Inputs {
  plant: Plant;
  trace: CheckedTrace;
}

const PRICES = {
  fuelPrices: { plant: ["fuelPricePerKwh", "heatPricePerKwh"], trace: ["fuelPricePerKwh", "heatPricePerKwh"] },
  powerPrices: {
    plant: ["gridPriceMaxPerKwh", "exportPricePerKwh"],
    trace: ["pricePerKwh", "priceForecastPerKwh", "exportPricePerKwh"],
  },
} as const;

/** For a site with its fuel resolved. Boiler heat moves with fuel, and so does the cost per kWh of a unit that names no fuel. */
export function repriced(site: Inputs, of: Exclude<Sensitivity["of"], "capitalCost">, factor: number): Inputs {
  const [plant, trace] = [{ ...site.plant }, { ...site.trace, demandCharges: undefined }];
  for (const key of PRICES[of].plant) plant[key] &&= plant[key] * factor;
  for (const key of PRICES[of].trace) trace[key] &&= trace[key].map((price) => price * factor);
  plant.demandCharges = chargesOf(site.plant, site.trace).map((charge) => ({
    ...charge,
    pricePerKw: charge.pricePerKw * (of === "powerPrices" ? factor : 1),
  }));
  if (of === "fuelPrices")
    plant.generators = plant.generators.map((unit) =>
      burnsFuel(unit) ? unit : { ...unit, energyCostPerKwh: unit.energyCostPerKwh * factor },
    );
  return { plant, trace };
}
