import { checkPlant } from "../model/checks/plant.js";
import { checkSize, MOST } from "../model/checks/sizes.js";
import type { Plant } from "../model/public/plant.js";
import type { FileData } from "../model/public/reading.js";
import { decode } from "./text/bytes-to-text.js";
import { parseJson } from "./text/text-to-json.js";

/** Reads and checks the text or bytes of a plant file. `name` is for messages. */
export function readPlant(data: FileData, name = "plant file"): Plant {
  checkSize(name, data.length, MOST.jsonBytes, "bytes", "Check that it is the right file.");
  return checkPlant(parseJson(decode(data, name), name), `${name}: plant`);
}
