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
}

export function withTraceFlags(command: Command): Command {
  return command.option("--slot-minutes <minutes>", "the slot length of a trace without times (default: 60)", number);
}

export async function loadInputs(file: string | undefined, flags: InputFlags): Promise<{ plant: Plant; trace: Trace }> {
  if (flags.out) checkOutput(flags.out, [file, flags.plant]);
  const plant = flags.plant === undefined ? examplePlant() : loadPlant(flags.plant);
  const trace = file === undefined ? exampleTrace() : await loadTrace(file, flags.slotMinutes);
  if (flags.plant === undefined) {
    trace.notices = [...(trace.notices ?? []), "The plant is the built-in example. Give your own with --plant."];
  }
  return { plant, trace };
}
