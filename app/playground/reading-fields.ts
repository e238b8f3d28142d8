// The fields that settle what files leave open. Messages name them by their flags, and the page by their labels.
import type { ReadOptions } from "gridchase";

const SERIES = { load: "Load", heat: "Heat", renewable: "Renewables", price: "Price" };
const perSeries = <Value>(suffix: string, value: (label: string, key: string) => Value): Record<string, Value> =>
  Object.fromEntries(Object.entries(SERIES).map(([key, label]) => [key + suffix, value(label, key)]));

export const LABELS: Record<string, string> = {
  ...perSeries("", (label) => `${label} from`),
  ...perSeries("Unit", (label) => `${label} unit`),
  ...perSeries("Scale", (label) => `${label} scale`),
  ...perSeries("Where", (label) => `${label} rows`),
  ...perSeries("Timezone", (label) => `${label} file's zone`),
  ...perSeries("Stamps", (label) => `${label} times mark the`),
  fill: "Fill gaps",
  repeats: "Of repeated times, keep",
  dateOrder: "Date order",
  decimal: "Decimal mark",
  timezone: "Site's time zone",
  slotMinutes: "Slot minutes",
  year: "Year",
  typical: "Typical years",
  cumulative: "Running totals",
  sheet: "Sheet",
  from: "Period start",
  to: "Period end",
};

const OPEN = { "": "work it out" };
export const CHOICES: Record<string, Record<string, string>> = {
  fill: { "": "refuse", linear: "linear", previous: "previous", zero: "zero" },
  repeats: { "": "refuse", first: "first", last: "last" },
  dateOrder: { ...OPEN, dmy: "dmy", mdy: "mdy", ymd: "ymd" },
  decimal: { ...OPEN, point: "point", comma: "comma" },
  ...perSeries("Stamps", () => ({ ...OPEN, start: "start", end: "end" })),
};

/** With an example of each. */
export const TEXTS: Record<string, string> = {
  ...perSeries("", (_, key) => (key === "price" ? "#COLUMN or 0.2" : "#COLUMN")),
  ...perSeries("Unit", (_, key) => (key === "price" ? "/MWh" : "MW")),
  ...perSeries("Scale", () => "1"),
  ...perSeries("Where", () => "Meter=7; Flow=in"),
  ...perSeries("Timezone", () => "UTC"),
  timezone: "Europe/Berlin",
  slotMinutes: "60",
  year: "2025",
  typical: "renewable",
  cumulative: "load,heat",
  sheet: "Data",
  from: "2025-07-01",
  to: "2025-08-01",
};

export function optionsOf(settings: Record<string, string>): ReadOptions {
  const valueOf = (key: string, text: string): unknown => {
    if (key === "typical" || key === "cumulative") return text === "none" ? [] : text.split(/\s*,\s*/);
    if (key.endsWith("Where")) return text.split(/\s*;\s*/);
    return key !== "sheet" && /^-?[\d.]+$/.test(text) ? Number(text) : text;
  };
  return Object.fromEntries(
    Object.entries(settings).flatMap(([key, text]) => (text ? [[key, valueOf(key, text)]] : [])),
  );
}

/** A flag with any value that it has, or else a quotation, which stays as it is. */
const FLAG =
  /"(?:[^"\\]|\\.)*"|(?<![\w-])--([a-z]+(?:-[a-z]+)?)(?: ("(?:[^"\\]|\\.)*"|linear|previous|zero|first|last|dmy|mdy|ymd|point|comma|start|end|none|kWh|UTC|(?:load|heat|renewable)[a-z,]*\b|\w*[/=]\w+|[+-]\d\d:\d\d))?/g;

export function inPageWords(message: string): string {
  return message
    .replace(/^(\w+)(\[\d+\])?: /, (whole, key: string) => (Object.hasOwn(LABELS, key) ? `“${LABELS[key]}”: ` : whole))
    .replace(FLAG, (whole, flag?: string, value?: string) => {
      const key = flag?.replace(/-(.)/, (_, letter: string) => letter.toUpperCase()) ?? "";
      if (!Object.hasOwn(LABELS, key)) return whole;
      // A file's own column has a field beside the file.
      const column = key in SERIES ? /^"[^#]+#(.*)"$/.exec(value ?? "")?.[1] : undefined;
      if (column !== undefined) return `“Column” = "${column}"`;
      return `“${LABELS[key]}”${value ? ` = ${value}` : ""}`;
    });
}
