// Building blocks for validation, each with a message that says what was got and what is expected.

import * as v from "valibot";
import { formatCount, show, suggest, tidy } from "../helpers/words.js";
import { InputError } from "../public/errors.js";

type Message = (issue: v.BaseIssue<unknown>) => string;
const UNKNOWN_KEY = "unknown key.";

export function expected(what: string): Message {
  return (issue) => `expected ${what}, got ${show(issue.input)}.`;
}

function range(min: number, max: number): string {
  const bound = (value: number): string => (Number.isInteger(value) ? formatCount(value) : String(value));
  return `from ${bound(min)} to ${bound(max)}`;
}

export function numberIn(min: number, max: number): v.GenericSchema<number> {
  const message = expected(`a number ${range(min, max)}`);
  return v.pipe(v.number(message), v.minValue(min, message), v.maxValue(max, message));
}

export function wholeIn(min: number, max: number): v.GenericSchema<number> {
  const message = expected(`a whole number ${range(min, max)}`);
  return v.pipe(v.number(message), v.integer(message), v.minValue(min, message), v.maxValue(max, message));
}

export function text(): v.GenericSchema<string> {
  return v.string(expected("text"));
}

export function shortName(): v.GenericSchema<string> {
  const message = expected("a name of 1 to 100 characters");
  return v.pipe(text(), v.minLength(1, message), v.maxLength(100, message));
}

/** A share of 1. A number that would be one as a percentage gets its mend. */
export function fraction(min: number, max = 1): v.GenericSchema<number> {
  const message: Message = (issue) => {
    const share = Number(issue.input) / 100;
    const mend =
      typeof issue.input === "number" && share >= min && share <= max
        ? ` For ${issue.input} %, write ${tidy(share)}.`
        : "";
    return expected(`a fraction ${range(min, max)}`)(issue) + mend;
  };
  return v.pipe(v.number(message), v.minValue(min, message), v.maxValue(max, message));
}

export function flag(): v.GenericSchema<boolean> {
  return v.boolean(expected("true or false"));
}

export function unknownAmong(input: unknown, names: readonly string[]): string {
  return `${show(input)} is not known. ${suggest(String(input), names)}`;
}

export function oneOf<const Name extends string>(names: readonly Name[]): v.GenericSchema<Name> {
  return v.picklist(names, ({ input }) => unknownAmong(input, names));
}

export function listOf<Item>(item: v.GenericSchema<Item>): v.GenericSchema<Item[]> {
  return v.array(item, expected("a list"));
}

/** The `version` key of a stored file. */
export function formatVersion(): v.GenericSchema<1> {
  return v.literal(1, ({ input }) =>
    typeof input === "number" && input > 1
      ? `this gridchase reads version 1, not ${show(input)}. Upgrade gridchase.`
      : `expected the number 1, without quotes, got ${show(input)}.`,
  );
}

/** An object with exactly these keys. */
export function record<const Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, Message> {
  const message: Message = (issue) => {
    if (issue.expected === "never") return `${UNKNOWN_KEY} ${suggest(String(issue.input), Object.keys(entries))}`;
    return issue.expected === "Object" ? expected("an object")(issue) : "is missing. Add it.";
  };
  return v.strictObject(entries, message);
}

function pathOf(issue: v.BaseIssue<unknown>): string {
  const step = (key: unknown): string => (typeof key === "number" ? `[${key}]` : `.${String(key).slice(0, 60)}`);
  return (issue.path ?? []).map(({ key }) => step(key)).join("");
}

export function check<Output>(schema: v.GenericSchema<unknown, Output>, input: unknown, place: string): Output {
  const result = v.safeParse(schema, input);
  if (result.success) return result.output;
  // A misspelt key also shows as a missing one, and the misspelling is the better news.
  const issue = result.issues.find(({ message }) => message.startsWith(UNKNOWN_KEY)) ?? result.issues[0];
  const path = pathOf(issue);
  throw new InputError(place ? place + path : path.slice(1) || "options", issue.message);
}
