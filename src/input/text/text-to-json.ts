// JSON.parse, with faults placed by line, and without its habit of keeping the last of two equal keys.

import { show } from "../../model/helpers/words.js";
import { InputError, messageOf } from "../../model/public/errors.js";

const TOKEN = /"(?:[^"\\\n]|\\.)*"(\s*:)?|[{}]/g;

function placeOf(text: string, name: string, position: number): string {
  return `${name}, line ${text.slice(0, position).split(/\r\n?|\n/).length}`;
}

function checkKeys(text: string, name: string): void {
  const objects: Set<string>[] = [];
  for (const { 0: token, 1: colon, index } of text.matchAll(TOKEN)) {
    if (token === "{") objects.push(new Set());
    else if (token === "}") objects.pop();
    else if (colon) {
      const key = JSON.parse(token.slice(0, -colon.length)) as string;
      const keys = objects[objects.length - 1];
      if (keys.has(key)) throw new InputError(placeOf(text, name, index), `${show(key)} is given twice. Keep one.`);
      keys.add(key);
    }
  }
}

const USUAL_FAULTS: [RegExp, string][] = [
  [/\/[/*]|#/, "JSON has no comments. Remove it."],
  [/,\s*[}\]]/, "a comma follows the last item. Remove it."],
  [/['“”‘’]/, 'JSON needs plain double quotes ("). Replace these.'],
  [/\b(NaN|Infinity)\b/, "NaN and Infinity are not numbers in JSON. Give a finite number."],
  [/:\s*-?\d+,\d/, "a number has a comma in it. Write it with a decimal point and no thousands marks."],
];

function explain(text: string, name: string, error: unknown): InputError {
  if (!text.trim()) return new InputError(name, "it is empty. Expected a JSON object.");
  if (!/^\s*[{[/#]/.test(text))
    return new InputError(name, 'it is not JSON. Expected an object, which begins with "{".');
  const outsideStrings = text.replace(TOKEN, (token) => (token[0] === '"' ? token.replace(/[^\s:]/g, "_") : token));
  for (const [pattern, problem] of USUAL_FAULTS) {
    const match = pattern.exec(outsideStrings);
    if (match) return new InputError(placeOf(text, name, match.index), problem);
  }
  const position = /position (\d+)/.exec(messageOf(error));
  const place = position ? placeOf(text, name, Number(position[1])) : name;
  return new InputError(place, `not valid JSON (${messageOf(error)}). Check the commas, quotes and brackets.`);
}

/** Whether a text is meant as a JSON object, though comments may stand before it. */
export function isJson(text: string): boolean {
  const rest = text.slice(0, 5000).replace(/\/\*[^]*?\*\/|^\s*(\/\/|#).*/gm, "");
  return /^\s*(\[\s*)?\{/.test(rest);
}

export function parseJson(text: string, name: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw explain(text, name, error);
  }
  checkKeys(text, name);
  return value;
}
