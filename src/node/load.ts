import { parseJson } from "../io/json.js";
import { readTrace } from "../io/read-trace.js";
import { LIMITS } from "../model/limits.js";
import { checkPlant } from "../model/plant-schema.js";
import type { Plant } from "../model/plant.js";
import type { Trace } from "../model/trace.js";
import { readBytes } from "./files.js";

export function loadText(path: string, limit: number): string {
  return new TextDecoder().decode(readBytes(path, limit));
}

export function loadJson(path: string): unknown {
  return parseJson(loadText(path, LIMITS.jsonBytes), path);
}

/** Reads and checks a plant file. */
export function loadPlant(path: string): Plant {
  return checkPlant(loadJson(path), `${path}: plant`);
}

export async function loadTrace(path: string, slotMinutes?: number): Promise<Trace<Float64Array>> {
  return readTrace(loadText(path, LIMITS.fileBytes), { name: path, slotMinutes });
}
