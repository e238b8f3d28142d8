// The full solve, for the commands that measure against the optimum.

import type { Command } from "commander";
import { solveOptimum } from "../hosts/node/solver/on-demand.js";
import { listStores, type Plant, unitCount } from "../model/public/plant.js";
import type { ScheduleResult } from "../model/public/results.js";
import type { Trace } from "../model/public/trace.js";
import type { Forecast } from "../model/public/vocabulary.js";
import { asJob } from "./job.js";
import { type EngineFlags, lookAheadIn, number, type WindowFlags } from "./options.js";

export interface SolveFlags extends EngineFlags, WindowFlags {
  forecast?: Forecast;
  solve?: boolean;
  timeLimit?: number;
}

/** So few slots times units take HiGHS a moment, and are solved without being asked. */
const TINY = { size: 200, seconds: 5 };

export const TIME_LIMIT_HELP = "for the optimum of a plant with engine limits (default: 60)";

export function withSolveFlags(command: Command): Command {
  return command
    .option("--solve", "for a plant with engine limits, measure against a full solve instead of a quick search")
    .option("--time-limit <seconds>", TIME_LIMIT_HELP, number);
}

export function solve(plant: Plant, trace: Trace, flags: SolveFlags): Promise<ScheduleResult> {
  const { backend, timeLimit, forecast } = flags;
  return asJob("pieces", (control) =>
    solveOptimum({ plant, trace, backend, timeLimitSeconds: timeLimit, forecast, ...lookAheadIn(flags), ...control }),
  );
}

/** Undefined where the engine's quick search is to serve. */
export async function yardstick(plant: Plant, trace: Trace, flags: SolveFlags): Promise<ScheduleResult | undefined> {
  if (flags.solve || flags.timeLimit !== undefined) return solve(plant, trace, flags);
  return Math.max(1, unitCount(plant) + listStores(plant).length) * trace.loadKw.length <= TINY.size
    ? solve(plant, trace, { ...flags, timeLimit: TINY.seconds })
    : undefined;
}
