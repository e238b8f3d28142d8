import { dirname, isAbsolute, join } from "node:path";
import * as v from "valibot";
import { examplePlant, exampleTrace } from "../example/campus.js";
import { InputError } from "../model/errors.js";
import { check, expected, formatVersion, record, text } from "../model/schema.js";
import { slotMinutesSchema } from "../model/trace-schema.js";
import { openStudy, type Study, studyEntries } from "../study/study.js";
import { loadJson, loadPlant, loadTrace } from "./load.js";

export const studyFileSchema = record({
  $schema: v.optional(text()),
  version: v.optional(formatVersion()),
  ...studyEntries,
  trace: v.optional(text()),
  plant: v.optional(
    v.union([v.string(), v.looseObject({})], expected("the path of a plant file, or the plant itself")),
  ),
  slotMinutes: v.optional(slotMinutesSchema),
});

/** Says which file a refusal is about. */
function inFile<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.place}`, error.problem) : error;
  }
}

/** Also returns the files that were read. Paths in a study are relative to it. */
export async function loadStudy(path: string): Promise<{ study: Study; inputs: string[] }> {
  const content = loadJson(path);
  const options = inFile(path, () => check(studyFileSchema, content, ""));
  const inputs = [path];
  const locate = (file: string): string => inputs[inputs.push(isAbsolute(file) ? file : join(dirname(path), file)) - 1];
  const plant =
    typeof options.plant === "string" ? loadPlant(locate(options.plant)) : (options.plant ?? examplePlant());
  const trace =
    options.trace === undefined ? exampleTrace() : await loadTrace(locate(options.trace), options.slotMinutes);
  if (options.plant === undefined) trace.notices = [...(trace.notices ?? []), "The plant is the built-in example."];
  return { study: inFile(path, () => openStudy({ ...options, plant, trace })), inputs };
}
