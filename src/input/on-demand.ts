// Tells which files need the readers in layouts/, and loads those only then.
import { InputError } from "../model/public/errors.js";
import type { FileData } from "../model/public/reading.js";

/** How much of a file shows its layout. */
const HEAD = 20_000;

export type Readers = typeof import("./layouts/readers.js");

class ReadersNeeded extends InputError {}

/** `layout` says what the file is. */
export function needed(readers: Readers | undefined, name: string, layout: string): Readers {
  if (readers) return readers;
  throw new ReadersNeeded(name, `it is ${layout}, whose reader loads on demand. Use readTraceAsync for readTrace.`);
}

/** Runs `read`, and again with the readers if it asks for them. */
export async function withReaders<Result>(read: (readers?: Readers) => Result): Promise<Result> {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ReadersNeeded)) throw error;
  }
  const readers = await import("./layouts/readers.js");
  try {
    return read(readers);
  } catch (error) {
    throw isInputError(error) ? new InputError(error.place, error.problem) : error;
  }
}

/** In a bundle of their own, the readers have their own copy of the class. */
export const isInputError = (error: unknown): error is InputError =>
  error instanceof Error && error.name === "InputError";

export function isGreenButton(data: FileData): boolean {
  const head = typeof data === "string" ? data.slice(0, HEAD) : new TextDecoder().decode(data.subarray(0, HEAD));
  return /^\s*</.test(head) && /naesb\.org\/espi|IntervalBlock/.test(head);
}

export const isNem12 = (text: string): boolean =>
  /^\s*("?100"?,"?NEM1\d|"?200"?,.*\n"?300"?,"?\d{8}\b)/.test(text.slice(0, HEAD));

/** A rate of OpenEI's Utility Rate Database, a list of rates, or an answer of its API. */
export function isUrdb(json: unknown): boolean {
  const [first] = [json].flat();
  const mark = /^(items|(energyrate|demandrate|flatdemand)(structure|strux))$/i;
  return typeof first === "object" && first !== null && Object.keys(first).some((key) => mark.test(key));
}
