import { InputError, messageOf } from "../model/public/errors.js";
import { tell } from "./output.js";

/** The engine names an option as the API does; a command's user knows it by its flag. */
function asFlag(place: string, flags: readonly string[]): string {
  const flag = `--${place.replace(/\[\d+\]$/, "").replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  return flags.find((each) => each === flag || `${each}-seconds` === flag) ?? place;
}

/** Tells the user what went wrong, without a stack trace, and returns the exit code. */
export function reportFailure(error: unknown, flags: readonly string[]): number {
  if (error instanceof InputError) {
    tell(`Error: ${asFlag(error.place, flags)}: ${error.problem}`);
    return 2;
  }
  tell(`Error: ${messageOf(error)}`);
  return 1;
}
