import { createEngine, loadPlant, solveOptimum } from "../src/node.js";
import { figure, ms, report, time, year } from "./harness.js";
import { measureRates, rateOf } from "./montecarlo.js";

export async function generalPlants(): Promise<void> {
  const site = { plant: loadPlant("examples/realistic-plant.json"), trace: year };
  const job = { ...site, policy: "guarded", window: 6 } as const;
  const [wasm, ts] = [await createEngine(), await createEngine({ backend: "ts" })];
  const optimum = await solveOptimum(site);
  const rates = await measureRates({
    wasm: rateOf(wasm, 4000, { ...job, optimum: false }),
    ts: rateOf(ts, 200, { ...job, optimum: false }),
  });
  report(
    "Monte Carlo on the realistic plant: Wasm, against TypeScript",
    `${figure(rates.wasm)}, ${figure(rates.ts)} runs/s`,
    rates.wasm / rates.ts,
    { atLeast: 3 },
  );

  const [quick] = await time([() => wasm.compare({ ...site, window: 6 })], 3);
  const gap = (result: { optimum?: { gap: number } }): string =>
    `a gap of ${figure(100 * (result.optimum?.gap ?? 0))} %`;
  report("`compare` on it, with the quick lower bound", `${ms(quick)}, ${gap(wasm.compare(site))}`);
  report("The full solve, in its default 60 s", gap(optimum));
  const { policies } = wasm.compare({ ...site, window: 6, optimum });
  for (const { policy, shareOfOptimum, forcedStops } of policies.slice(-3)) {
    const what = `\`${policy}\` at w = 6: share of the best known saving`;
    report(
      what,
      `${forcedStops} forced stops`,
      shareOfOptimum ?? 0,
      policy === "guarded" ? { atLeast: 0.85 } : undefined,
    );
  }
}
