#!/usr/bin/env node

import { Command, CommanderError } from "commander";
import { VERSION } from "../model/generated/version.js";
import { codeOf } from "../model/public/errors.js";
import { addApp } from "./commands/app.js";
import { addAppraise } from "./commands/appraise.js";
import { addAudit } from "./commands/audit.js";
import { addBounds } from "./commands/bounds.js";
import { addCompare } from "./commands/compare.js";
import { addControl } from "./commands/control.js";
import { addConvert } from "./commands/convert.js";
import { addExample } from "./commands/example.js";
import { addLp } from "./commands/lp.js";
import { addReproduce } from "./commands/reproduce.js";
import { addSchedule } from "./commands/schedule.js";
import { addSimulate } from "./commands/simulate.js";
import { addSize } from "./commands/size.js";
import { addSweep } from "./commands/sweep.js";
import { addWorker } from "./commands/worker.js";
import { addWorstCase } from "./commands/worst-case.js";
import { reportFailure } from "./failure.js";
import { tell } from "./output.js";

// A reader such as `head` may close the pipe early, and that is no failure. A command with files to write goes on.
let [writesFiles, readerLeft] = [false, false];
process.stderr.on("error", () => {});
process.stdout.on("error", (error) => {
  if (codeOf(error) !== "EPIPE") process.exit(reportFailure(error, []));
  if (writesFiles) return;
  // A job under way is stopped as by Ctrl-C, so that it clears up.
  if (!readerLeft && !process.emit("SIGINT")) process.exit(0);
  readerLeft = true;
});

const program = new Command("gridchase")
  .description(
    "Decides when a microgrid's combined heat and power generators should run, knowing only the next few hours.",
  )
  .version(VERSION)
  .configureOutput({
    outputError: (text) =>
      text
        .trimEnd()
        .replace(/^error/, "Error")
        .split("\n")
        .forEach(tell),
  })
  .exitOverride();

const COMMANDS = [
  addApp,
  addAppraise,
  addSize,
  addCompare,
  addSchedule,
  addSimulate,
  addSweep,
  addWorker,
  addControl,
  addConvert,
  addExample,
  addAudit,
  addLp,
  addBounds,
  addWorstCase,
  addReproduce,
];
for (const add of COMMANDS) add(program);

let flags: string[] = [];
program.hook("preAction", (_, command) => {
  flags = command.options.map(({ long }) => long ?? "");
  writesFiles = ["out", "report"].some((flag) => command.getOptionValue(flag) !== undefined);
});

program.parseAsync().catch((error: unknown) => {
  if (readerLeft) return;
  process.exitCode = error instanceof CommanderError ? (error.exitCode === 0 ? 0 : 2) : reportFailure(error, flags);
});
