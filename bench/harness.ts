import { existsSync, readFileSync } from "node:fs";
import { Bench } from "tinybench";
import { examplePlant, exampleTrace, type Plant, readTrace, type Trace } from "../src/index.js";
import { SERIES_KEYS } from "../src/model/public/trace.js";

export const CAMPUS_FILE = "../shared/traces/campus-year.csv";

/** The published figures use campus-year.csv. A clone without it gets the built-in example. */
export const hasCampus = existsSync(CAMPUS_FILE);
export const plant: Plant = examplePlant();
export const NEEDS_SHARED = "not measured: it needs ../shared";
export const sharedYear = (name: string): Trace<Float64Array> =>
  readTrace(readFileSync(`../shared/traces/${name}`, "utf8"));
export const year: Trace<Float64Array> = hasCampus ? sharedYear("campus-year.csv") : exampleTrace();

/** `slots` slots of the year from `from`, repeated as needed. */
export function stretch(slots: number, from = 0, source = year): Trace<Float64Array> {
  const trace = { ...source };
  for (const key of SERIES_KEYS) {
    const values = source[key];
    if (values) trace[key] = Float64Array.from({ length: slots }, (_, t) => values[(from + t) % values.length]);
  }
  return trace;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median milliseconds of each task. Tasks take turns, so that a slow spell of the machine falls on all alike. */
export async function time(tasks: readonly (() => unknown)[], rounds = 5): Promise<number[]> {
  const samples = tasks.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    const bench = new Bench({
      time: 150,
      iterations: 1,
      warmup: round === 0,
      warmupIterations: 1,
      warmupTime: 300,
      throws: true,
    });
    tasks.forEach((task, i) => bench.add(String(i), task));
    for (const [i, { result }] of (await bench.run()).entries()) {
      if (result.state === "completed") samples[i].push(result.latency.p50);
    }
  }
  return samples.map(median);
}

/** For jobs too long to repeat. */
export async function timeOnce(task: () => unknown): Promise<number> {
  const start = performance.now();
  await task();
  return performance.now() - start;
}

export function figure(value: number): string {
  return Number(value.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 6 });
}

export const percent = (share: number | null | undefined): string => `${(100 * (share ?? 0)).toFixed(1)} %`;

export function ms(value: number): string {
  return value >= 1000 ? `${figure(value / 1000)} s` : `${figure(value)} ms`;
}

export function report(
  what: string,
  measured: string,
  ratio?: number,
  target?: { atLeast?: number; atMost?: number },
): void {
  const { atLeast = -Infinity, atMost = Infinity } = target ?? {};
  const goal = atLeast > -Infinity ? `≥ ${figure(atLeast)}` : `≤ ${figure(atMost)}`;
  const met = ratio !== undefined && ratio >= atLeast && ratio <= atMost;
  console.log(
    `| ${what} | ${measured} | ${ratio === undefined ? "" : figure(ratio)} | ${target ? goal + (met ? "" : " MISSED") : ""} |`,
  );
}
