import { execFileSync } from "node:child_process";
import { createEngine } from "../src/index.js";
import { boundSurface } from "../src/output/paper/theory-figures.js";
import { ms, report, time, timeOnce } from "./harness.js";
import { highsOnMonth } from "./scheduling.js";

export async function paper(): Promise<void> {
  const [wasm, ts] = [await createEngine(), await createEngine({ backend: "ts" })];
  const [inWasm, inTs] = await time([() => boundSurface(wasm), () => boundSurface(ts)], 3);
  report("The lower-bound surface: Wasm, against TypeScript", `${ms(inWasm)}, ${ms(inTs)}`, inTs / inWasm, {
    atLeast: 1.8,
  });

  const whole = await timeOnce(() =>
    execFileSync(process.execPath, ["dist/cli.cjs", "reproduce", "--out", "build/figures"], { stdio: "ignore" }),
  );
  const highs = (await highsOnMonth()).time;
  report("The `reproduce` command, against HiGHS on a month", `${ms(whole)}, ${ms(highs)}`, highs / whole, {
    atLeast: 1,
  });
}
