import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { loadStudy } from "../src/hosts/node/study-file.js";
import { cellRanges } from "../src/study/sweep/chunks.js";
import { freePort } from "./free-port.js";
import { figure, ms, report, timeOnce } from "./harness.js";
import { measureCommand, writeStudy } from "./sweeps.js";

/** Milliseconds of processor time, and bytes in and out. */
async function usageOf(redis: Redis): Promise<number[]> {
  const info = await redis.info();
  const sum = (...keys: string[]): number =>
    keys.reduce((total, key) => total + Number(new RegExp(`^${key}:(\\S+)`, "m").exec(info)?.[1]), 0);
  return [1000 * sum("used_cpu_sys", "used_cpu_user"), sum("total_net_input_bytes", "total_net_output_bytes")];
}

async function measure(url: string, redis: Redis, workers: ChildProcess[]): Promise<void> {
  const vary = {
    startupCost: { from: 20, to: 2000, step: 20 },
    priceScale: { from: 0.6, to: 1.58, step: 0.02 },
    policy: ["guarded", "rhc"],
    window: { from: 1, to: 12 },
  };
  const study = writeStudy("cluster", { trace: "year.csv", vary: { loadScale: [0.9, 1], ...vary } });
  const chunks = [...cellRanges("wasm", (await loadStudy(study)).study, 0)].length;
  const local = await measureCommand("sweep", study, "--out", "build/local.csv", "--restart", "--workers", "2");
  const before = await usageOf(redis);
  const spread = await measureCommand("sweep", study, "--out", "build/spread.csv", "--restart", "--redis", url);
  const [redisMs, bytes] = (await usageOf(redis)).map((value, i) => (value - before[i]) / chunks);
  if (!readFileSync("build/local.csv").equals(readFileSync("build/spread.csv")))
    throw new Error("The two sweeps differ");
  report(
    "240,000 cells: two one-thread workers on Redis, against the local pool",
    `${ms(spread.time)}, ${ms(local.time)}`,
    local.time / spread.time,
    { atLeast: 0.85 },
  );
  const chunkMs = (2 * local.time) / chunks;
  report(
    `Each of its ${chunks} chunks: a thread's time, over Redis's`,
    `${ms(chunkMs)}, ${ms(redisMs)} and ${figure(bytes / 1000)} kB`,
    chunkMs / redisMs,
  );
  report(
    "The same, over the submitter's",
    `${ms(chunkMs)}, ${ms(spread.processorMs / chunks)}`,
    (chunkMs * chunks) / spread.processorMs,
  );

  const short = writeStudy("short", {
    trace: "year.csv",
    vary: { ...vary, startupCost: { from: 200, to: 2000, step: 200 } },
  });
  const sweep = once(
    spawn(process.execPath, ["dist/cli.cjs", "sweep", short, "--redis", url], { stdio: "ignore" }),
    "exit",
  );
  await sleep(1500);
  workers[0].kill("SIGKILL");
  const recovery = await timeOnce(() => sweep);
  report("From a worker's death to the end of a short sweep, over 30 s", ms(recovery), recovery / 30_000, {
    atMost: 1,
  });
}

export async function cluster(): Promise<void> {
  if (spawnSync("redis-server", ["--version"]).status !== 0)
    return report("Sweeps on Redis", "not measured: it needs redis-server");
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const server = spawn("redis-server", ["--port", String(port), "--bind", "127.0.0.1", "--save", ""], {
    stdio: "ignore",
  });
  const redis = new Redis(url).on("error", () => {});
  await redis.ping();
  const workers = [0, 1].map(() =>
    spawn(process.execPath, ["dist/cli.cjs", "worker", "--redis", url, "--workers", "1"], { stdio: "ignore" }),
  );
  try {
    await measure(url, redis, workers);
  } finally {
    redis.disconnect();
    for (const process of [...workers, server]) process.kill("SIGKILL");
  }
}
