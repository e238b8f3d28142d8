import fc from "fast-check";

/** Multiples of `step`, so that exact ties, which are where policies go wrong, come up often. */
export const steps = (step, min, max) => fc.integer({ min, max }).map((n) => n * step);
export const listOf = (item, length): fc.Arbitrary<any[]> => fc.array(item, { minLength: length, maxLength: length });

/** Units alike but for capacity. `paper` keeps to the assumptions of the ratios. */
export function idealSites({ units = 3, slots = 40, paper = false } = {}): fc.Arbitrary<any> {
  return fc.integer({ min: 1, max: slots }).chain((length) =>
    fc
      .record({
        capacities: fc.array(steps(25, 1, 8), { minLength: 1, maxLength: units }),
        costs: fc.record({
          startupCost: fc.constantFrom(0, 2, 8, 15, 40),
          runningCostPerHour: fc.constantFrom(0, 1, 2, 3.5),
          energyCostPerKwh: paper ? fc.constantFrom(0.04, 0.0625) : fc.constantFrom(0, 0.02, 0.0625, 0.3),
          heatRecovery: fc.constantFrom(0, 1, 1.8),
        }),
        heatPricePerKwh: fc.constantFrom(0, 0.02),
        trace: fc.record({
          slotHours: fc.constantFrom(1, 0.25, 2),
          loadKw: listOf(fc.oneof(fc.constant(0), steps(12.5, 0, 32)), length),
          heatKw: listOf(steps(30, 0, 15), length),
          renewableKw: listOf(fc.oneof(fc.constant(0), steps(10, 0, 15)), length),
          pricePerKwh: listOf(steps(1 / 64, paper ? 0 : -4, 16), length),
        }),
      })
      .map(({ capacities, costs, heatPricePerKwh, trace }) => ({
        plant: {
          gridPriceMaxPerKwh: 0.25,
          heatPricePerKwh,
          generators: capacities.map((capacityKw) => ({ capacityKw, ...costs })),
        },
        trace: { ...trace },
      })),
  );
}

export const windows = fc.constantFrom(0, 1, 2, 3, 5, 12, 100);

/** Adds forecast columns that are simply wrong. */
export function withForecast({ plant, trace }) {
  const backwards = (values) => values.toReversed();
  const forecasts = {
    loadForecastKw: backwards(trace.loadKw),
    heatForecastKw: backwards(trace.heatKw),
    renewableForecastKw: backwards(trace.renewableKw),
    priceForecastPerKwh: backwards(trace.pricePerKwh),
  };
  return { plant, trace: { ...trace, ...forecasts }, forecast: "given" as const };
}

export const errorModels = fc.record({
  noise: fc.constantFrom("gaussian", "hyperbolic"),
  renewableSd: fc.constantFrom(0, 0.01, 0.3, 2),
  heatSd: fc.constantFrom(0, 0.02, 0.5),
  persistence: fc.constantFrom(0, 0, 0.8, 1),
  runs: fc.constantFrom(1, 7, 64, 65, 130),
  seed: fc.integer({ min: 0, max: 2 ** 32 - 1 }),
});
