// Times both backends on the visitor's machine.
import { createEngine, type SimulateOptions, type SimulateResult } from "gridchase";
import { whole } from "../helpers.js";
import { byId, element } from "./dom.js";

const LEAST_MS = 500;
const MOST_RUNS = 1 << 20;

/** Doubles the runs until they take long enough to time. */
async function measure(
  backend: "wasm" | "ts",
  job: SimulateOptions,
): Promise<{ rate: number; result: SimulateResult }> {
  const engine = await createEngine({ backend });
  for (let runs = 16; ; runs *= 2) {
    const start = performance.now();
    const result = await engine.simulate({ ...job, runs, workers: 1, renewableSd: 0.2, heatSd: 0.2 });
    const elapsed = performance.now() - start;
    if (elapsed >= LEAST_MS || runs >= MOST_RUNS) return { rate: (1000 * runs) / elapsed, result };
  }
}

export async function race(job: SimulateOptions): Promise<void> {
  const panel = byId("race-result");
  panel.replaceChildren(element("p", {}, "Running…"));
  await new Promise((resume) => setTimeout(resume, 30));
  const [wasm, ts] = [await measure("wasm", job), await measure("ts", job)];
  const [fast, slow] = [wasm, ts].map(({ result }) => result.policies[0].runCosts);
  const shared = Math.min(fast.length, slow.length);
  const same = slow.subarray(0, shared).every((cost, run) => cost === fast[run]);
  const bar = (name: string, rate: number): HTMLElement =>
    element(
      "p",
      {},
      element(
        "label",
        {},
        `${name}: ${whole(rate)} runs a second`,
        element("meter", { value: rate / Math.max(wasm.rate, ts.rate) }),
      ),
    );
  const verdict = `Wasm is ${(wasm.rate / ts.rate).toFixed(1)} times as fast. The ${whole(shared)} runs that both made ${same ? "agree to the last bit" : "differ, which is a fault"}.`;
  panel.replaceChildren(
    bar("Wasm", wasm.rate),
    bar("TypeScript", ts.rate),
    element("p", {}, element("strong", {}, verdict)),
  );
}
