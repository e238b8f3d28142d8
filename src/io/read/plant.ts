import { checkLimit, LIMITS } from "../../model/limits.js";
import { checkPlant } from "../../model/plant-schema.js";
import type { Plant } from "../../model/plant.js";
import type { FileData } from "../../model/reading.js";
import { decode } from "./decode.js";
import { parseJson } from "./json.js";

/** Reads and checks the text or bytes of a plant file. `name` is for messages. */
export function readPlant(data: FileData, name = "plant file"): Plant {
  checkLimit(name, data.length, LIMITS.jsonBytes, "bytes", "Check that it is the right file.");
  return checkPlant(parseJson(decode(data, name), name), `${name}: plant`);
}
