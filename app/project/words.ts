// The engine's messages name keys and flags. These say the same in the words of the page.
import { FIELDS, fieldAt } from "./fields.js";

const LABELS = new Map([...FIELDS].map(([path, { label }]) => [path.slice(path.lastIndexOf(".") + 1), label]));
const QUOTED = /"(?:[^"\\]|\\.)*"/g;
const capital = (text: string): string => text.replace(/^./, (letter) => letter.toUpperCase());

/** Leaves out the sentences that only a command's user can act on. */
export function inPlainWords(message: string): string {
  const sentences = message
    .replace(/ \(--fill \w+\)|, as --[\w-]+ says|, or [^.,]*--[^.]*(?=\.( |$))/g, "")
    .replace(
      /"(?:[^"\\]|\\.)*"|\b(?!kW)[a-z]+[A-Z]\w+/g,
      (key) => LABELS.get(key)?.toLowerCase() ?? key.replace(/^dataSheet$/, "data sheet"),
    )
    .split(/(?<=\.) (?=[A-Z-])/);
  const plain = sentences.filter((sentence) => !/(^|\s)--[a-z]|#COLUMN/.test(sentence.replace(QUOTED, "")));
  return plain.join(" ");
}

export function fieldProblem(path: string, problem: string, blank: string): string {
  if (problem.startsWith("is missing. ")) return blank;
  const percent = (fraction: string): string => `${Number((100 * Number(fraction)).toPrecision(12))} %`;
  if (/^expected a (whole )?(number|fraction).*, got "/.test(problem))
    return "Expected a number, such as 1250 or 0.125. Leave out units and thousands marks.";
  if (/none is at full load/.test(problem)) return "One of the loads must be 100 %.";
  const own = problem.replace(/ For [\d.]+ %, write .*| If this figure is on the lower one.*/, "");
  const shown =
    fieldAt(path)?.unit === "%" ? own.replace("a fraction ", "").replace(/-?\d+(\.\d+)?(e[+-]\d+)?/g, percent) : own;
  return capital(inPlainWords(shown));
}

/** What was typed, as a number. Text that is none, or that may be two, such as "1,250", stays text for the check to refuse. */
export function numberFrom(typed: string, isPercent: boolean): number | string {
  const text = typed.replace(isPercent ? /[\s%]/g : /\s/g, "").replace("−", "-");
  const isGrouped = /^-?[1-9]\d{0,2}((,\d{3}){2,}(\.\d+)?|,\d{3}\.\d+|,000)$/.test(text);
  const plain = isGrouped
    ? text.replaceAll(",", "")
    : /^-?[1-9]\d{0,2},\d{3}$/.test(text)
      ? text
      : text.replace(",", ".");
  // With an exponent, 40.8 % is exactly the 0.408 that a file would have.
  return /^-?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(isPercent ? `${plain}e-2` : plain) : typed;
}

export function textOf(value: unknown, isPercent: boolean): string {
  if (typeof value !== "number") return typeof value === "string" ? value : "";
  return (isPercent ? 100 * value : value).toLocaleString("en-US", {
    useGrouping: false,
    maximumSignificantDigits: 14,
  });
}

export const money = (currency: string | undefined, figure: string): string =>
  !currency
    ? figure
    : /^\p{L}/u.test(currency)
      ? `${figure} ${currency}`
      : figure.replace(/^-?/, (sign) => sign + currency);
