import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { tracePieces } from "../src/output/csv/trace.js";
import { figure, ms, plant, report, stretch, timeOnce, year } from "./harness.js";

const REPORT_USAGE = `data:text/javascript,process.on("exit", () => console.log("usage", JSON.stringify(process.resourceUsage())))`;

/** Runs the command, and gives its time, its processor time and its peak resident memory, threads included. */
export async function measureCommand(
  ...args: string[]
): Promise<{ time: number; processorMs: number; megabytes: number }> {
  let output = "";
  const command = ["--import", REPORT_USAGE, "dist/cli.cjs", ...args];
  const time = await timeOnce(
    () => (output = execFileSync(process.execPath, command, { encoding: "utf8", stdio: "pipe" })),
  );
  const usage = JSON.parse(output.slice(output.lastIndexOf("usage") + 5)) as NodeJS.ResourceUsage;
  return {
    time,
    processorMs: (usage.userCPUTime + usage.systemCPUTime) / 1000,
    megabytes: (usage.maxRSS * 1024) / 1e6,
  };
}

export function writeStudy(name: string, study: object): string {
  writeFileSync("build/year.csv", [...tracePieces(year)].join(""));
  writeFileSync("build/week.csv", [...tracePieces(stretch(168, 181 * 24))].join(""));
  writeFileSync("build/plant.json", JSON.stringify(plant));
  writeFileSync(`build/${name}.json`, JSON.stringify({ plant: "plant.json", ...study }));
  return `build/${name}.json`;
}

async function underLimit(what: string, ...args: string[]): Promise<void> {
  const { time, megabytes } = await measureCommand(...args);
  report(`${what}: memory, over 500 MB`, `${figure(megabytes)} MB, in ${ms(time)}`, megabytes / 500, { atMost: 1 });
}

export async function sweeps(): Promise<void> {
  const vary = {
    startupCost: { from: 20, to: 2000, step: 20 },
    priceScale: { from: 0.6, to: 1.58, step: 0.02 },
    policy: ["guarded", "rhc"],
    window: { from: 1, to: 10 },
  };
  const large = writeStudy("large", { trace: "year.csv", vary });
  const noisy = writeStudy("noisy", { trace: "week.csv", runs: 100, renewableSd: 0.2, vary });
  await underLimit(
    "A million runs of a week, nine policies",
    "simulate",
    "build/week.csv",
    "--runs",
    "1000000",
    "--policy",
    "grid-only,optimal,chase,chase-lk,chase-lk+,chase-pp,chase-pp+,rhc,guarded",
  );
  await underLimit("100,000 cells of a year, exact forecasts", "sweep", large, "--out", "build/large.csv", "--restart");
  await underLimit("100,000 cells of a week, 100 runs each", "sweep", noisy, "--out", "build/noisy.csv", "--restart");
}
