import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { compare } from "../src/engine/compare.js";
import { createEngine } from "../src/index.js";
import { compiledModules } from "../src/kernels/compiled.js";
import { wasmBackend } from "../src/kernels/wasm/index.js";
import { instantiateKernels } from "../src/kernels/wasm/module.js";
import { finish } from "../src/model/helpers/steps.js";
import { tracePieces } from "../src/output/csv/trace.js";
import { figure, ms, plant, report, stretch, time, timeOnce, year } from "./harness.js";
import { highsSolver, plainModel } from "./plain-model.js";

const july = stretch(744, 181 * 24);
let highsMonth: Promise<{ time: number; cost: number }> | undefined;

/** HiGHS on July, with its default settings. Building the model is not counted. */
export function highsOnMonth(): Promise<{ time: number; cost: number }> {
  return (highsMonth ??= highsSolver().then(async (solve) => {
    const model = plainModel(plant, july);
    let cost = 0;
    return { time: await timeOnce(() => (cost = solve(model))), cost };
  }));
}

async function memoryFor(slots: number): Promise<number> {
  const kernels = instantiateKernels((await compiledModules(false)).main);
  finish(compare(wasmBackend(kernels), { plant, trace: stretch(slots) }));
  // The arena's next free address is the memory in use.
  return kernels.exports.allocateArray(0, 0) / 1e6;
}

async function wholeCommand(): Promise<void> {
  writeFileSync("build/year.csv", [...tracePieces(year)].join(""));
  writeFileSync("build/plant.json", JSON.stringify(plant));
  // Extra certificates add a fixed cost to every start of Node, which would flatter the ratio.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const node =
    (...args: string[]) =>
    () =>
      execFileSync(process.execPath, args, { env });
  const [empty, command] = await time(
    [node("-e", "0"), node("dist/cli.cjs", "compare", "build/year.csv", "--plant", "build/plant.json")],
    9,
  );
  report("The `compare` command on a year, against `node -e 0`", `${ms(command)}, ${ms(empty)}`, command / empty, {
    atMost: 4,
  });
}

export async function scheduling(): Promise<void> {
  const [wasm, ts] = [await createEngine(), await createEngine({ backend: "ts" })];
  const optimal = (): number => wasm.schedule({ plant, trace: july, policy: "optimal" }).cost.total;
  const [month] = await time([optimal]);
  const highs = await highsOnMonth();
  if (Math.abs(highs.cost / optimal() - 1) > 1e-4) throw new Error("HiGHS and `optimal` disagree");
  report("`optimal` on a month, against HiGHS", `${ms(month)}, ${ms(highs.time)}`, highs.time / month, {
    atLeast: 10_000,
  });

  const decade = stretch(87_600);
  const [inWasm, inTs, longWindow, tenYears] = await time([
    () => wasm.compare({ plant, trace: year }),
    () => ts.compare({ plant, trace: year }),
    () => wasm.compare({ plant, trace: year, window: 168 }),
    () => wasm.compare({ plant, trace: decade }),
  ]);
  report("Ten costs for a year: Wasm, against TypeScript", `${ms(inWasm)}, ${ms(inTs)}`, inTs / inWasm, {
    atLeast: 2,
  });
  report("Time for a window of 168, over a window of 3", `${ms(longWindow)}, ${ms(inWasm)}`, longWindow / inWasm, {
    atMost: 3,
  });
  report("Time for ten years, over one", `${ms(tenYears)}, ${ms(inWasm)}`, tenYears / inWasm, { atMost: 12 });
  const [small, large] = [await memoryFor(8760), await memoryFor(87_600)];
  report("Wasm memory for ten years, over one", `${figure(large)} MB, ${figure(small)} MB`, large / small, {
    atMost: 12,
  });
  await wholeCommand();
}
