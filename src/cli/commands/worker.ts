import { availableParallelism } from "node:os";
import type { Command } from "commander";
import { check } from "../../model/checks/schema.js";
import { workersSchema } from "../../study/parallel/job-control.js";
import { openRuntime } from "../../study/parallel/runtime.js";
import { SIGNALS } from "../job.js";
import { BACKEND_HELP, type EngineFlags, number, WORKERS_HELP } from "../options.js";
import { tell } from "../output.js";

async function run({ redis, workers, backend }: EngineFlags & { redis: string; workers?: number }): Promise<void> {
  const threads = check(workersSchema, workers, "workers") ?? availableParallelism();
  const { modules } = await openRuntime({ backend }, undefined, true);
  const { work } = await import("../../hosts/cluster/worker.js");
  const stop = new AbortController();
  for (const signal of SIGNALS) process.once(signal, () => stop.abort());
  await work(redis, { modules, threads }, stop.signal, tell);
  // BullMQ may still be trying to reach a Redis that has gone.
  process.exit(0);
}

export function addWorker(program: Command): void {
  program
    .command("worker")
    .description("compute chunks for sweep --redis, until stopped")
    .requiredOption("--redis <url>", "such as redis://host:6379; the password may be in GRIDCHASE_REDIS_PASSWORD")
    .option("--workers <count>", WORKERS_HELP, number)
    .option("--backend <name>", BACKEND_HELP)
    .action(run);
}
