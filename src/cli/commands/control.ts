import type { Command } from "commander";
import { createController } from "../../engine/control/controller.js";
import { checkOutput } from "../../hosts/node/files.js";
import { loadTrace } from "../../hosts/node/load.js";
import { openStateFile, type StateFile } from "../../hosts/node/state-file.js";
import { parseJson } from "../../input/text/text-to-json.js";
import { MOST } from "../../model/checks/sizes.js";
import type { Controller, ControllerState, ControlStep } from "../../model/public/control.js";
import { InputError } from "../../model/public/errors.js";
import type { PolicyName } from "../../model/public/vocabulary.js";
import { type InputFlags, plantOf } from "../inputs.js";
import { linesOf } from "../lines.js";
import { number, PLANT_HELP, type WindowFlags, withEngineFlags, withWindowFlags } from "../options.js";
import { jsonText, tellNotices } from "../output.js";

interface Flags extends InputFlags, WindowFlags {
  policy?: PolicyName;
  start?: string;
  state?: string;
  history?: string;
}

function reply(
  controller: Controller,
  line: string | undefined,
  number: number,
): { decided: boolean; message: object } {
  try {
    if (line === undefined)
      throw new InputError("step", `the line is longer than ${MOST.jsonBytes} characters. Send a shorter forecast.`);
    return { decided: true, message: controller.step(parseJson(line.trim(), "step") as ControlStep) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { decided: false, message: { error: error.message.replace(/^step, line 1/, "step"), line: number } };
  }
}

async function serve(controller: Controller, file: StateFile | undefined): Promise<void> {
  let count = 0;
  for await (const line of linesOf(process.stdin, MOST.jsonBytes)) {
    count++;
    if (line?.trim() === "") continue;
    const { decided, message } = reply(controller, line, count);
    if (decided) file?.write(controller.state());
    await new Promise((written) => process.stdout.write(`${jsonText(message)}\n`, written));
  }
}

async function run(flags: Flags): Promise<void> {
  const { plant, notices } = plantOf(flags);
  const { policy, window, threshold, slotMinutes, start, timezone, state: path } = flags;
  if (path === undefined) notices.push("There is no --state file, so the controller forgets everything when it stops.");
  else checkOutput(path, [flags.plant, flags.history]);
  const history = flags.history === undefined ? undefined : await loadTrace(flags.history, { timezone });
  const file = path === undefined ? undefined : openStateFile(path);
  try {
    const state = file?.read() as ControllerState | undefined;
    const controller = createController({
      plant,
      policy,
      window,
      threshold,
      slotMinutes,
      start,
      timezone,
      history,
      state,
    });
    // The state is on disk whenever a signal can be heard. An orderly exit also lets go of the file.
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
    tellNotices(notices);
    await serve(controller, file);
  } catch (error) {
    throw error instanceof InputError && path && /^state\b/.test(error.place)
      ? new InputError(path, error.problem)
      : error;
  } finally {
    file?.close();
  }
}

export function addControl(program: Command): void {
  const command = program
    .command("control")
    .description("run a plant live: read a JSON line per slot, and answer with one")
    .option("--plant <file>", PLANT_HELP)
    .option("--policy <name>", "any but optimal (default: guarded)")
    .option("--slot-minutes <minutes>", "the slot length (default: 60)", number)
    .option("--state <file>", "where to keep the state; it is on disk before each answer goes out")
    .option("--history <trace>", "past weeks for adaptive to learn from before it begins")
    .option("--start <time>", "when slot 0 starts, for outages that are given as times")
    .option("--timezone <zone>", "the zone of those times, such as Europe/Berlin")
    .addHelpText(
      "after",
      '\nA line in:\n  {"slot":0,"now":{"loadKw":9000,"heatKw":8000,"renewableKw":0,"pricePerKwh":0.2},"forecast":[],"last":false}\nAfter missed slots, add the units\' true states:\n  "resume":{"on":[true,false]}',
    );
  withEngineFlags(withWindowFlags(command)).action(run);
}
