// The plant and the trace of a command: the user's files, or the built-in example.
import type { Command } from "commander";
import { examplePlant, exampleTrace } from "../example/campus.js";
import type { Plant } from "../model/plant.js";
import type { Trace } from "../model/trace.js";
import { checkOutput } from "../node/files.js";
import { loadPlant, loadTrace } from "../node/load.js";
import { number } from "./options.js";

export interface InputFlags {
  plant?: string;
  slotMinutes?: number;
  out?: string;
  report?: string;
}

export function withTraceFlags(command: Command): Command {
  return command.option("--slot-minutes <minutes>", "the slot length of a trace without times (default: 60)", number);
}

/** For commands that need no trace. The notices are about the plant. */
export async function loadSubject(
  file: string | undefined,
  flags: InputFlags,
): Promise<{ plant: Plant; trace?: Trace; slotMinutes?: number; notices: string[] }> {
  for (const output of [flags.out, flags.report]) if (output !== undefined) checkOutput(output, [file, flags.plant]);
  return {
    plant: flags.plant === undefined ? examplePlant() : loadPlant(flags.plant),
    trace: file === undefined ? undefined : await loadTrace(file, flags.slotMinutes),
    slotMinutes: flags.slotMinutes,
    notices: flags.plant === undefined ? ["The plant is the built-in example. Give your own with --plant."] : [],
  };
}

export async function loadInputs(file: string | undefined, flags: InputFlags): Promise<{ plant: Plant; trace: Trace }> {
  const { plant, trace = exampleTrace(), notices } = await loadSubject(file, flags);
  return { plant, trace: { ...trace, notices: [...(trace.notices ?? []), ...notices] } };
}
