import type { Tariff } from "../public/reading.js";

/** With every price per kWh multiplied by `factor`. */
export function scaleTariff(tariff: Tariff, factor: number): Tariff {
  return {
    ...tariff,
    periods: tariff.periods.map((period) => ({ ...period, pricePerKwh: period.pricePerKwh * factor })),
  };
}
