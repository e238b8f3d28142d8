import { HOUR, parseIsoTime } from "../model/clock.js";
import { InputError } from "../model/errors.js";
import { checkTrace } from "../model/trace-schema.js";
import { SERIES, SERIES_KEYS, type Trace } from "../model/trace.js";
import { show, suggest } from "../model/words.js";
import { scanRows } from "./rows.js";

/** Reads a trace from CSV text. */
export function readTrace(text: string, { name = "trace", slotMinutes = 60 } = {}): Trace<Float64Array> {
  const known = ["time", ...SERIES_KEYS.map((key) => SERIES[key].column)];
  let headers: string[] = [];
  let columns: number[][] = [];
  let start: string | undefined;
  scanRows(text.replace(/\r\n?/g, "\n"), ",", name, (cells, line) => {
    if (line === 1) {
      const unknown = cells.find((cell) => !known.includes(cell));
      if (unknown)
        throw new InputError(`${name}, line 1`, `unknown column ${show(unknown)}. ${suggest(unknown, known)}`);
      [headers, columns] = [cells, cells.map(() => [])];
      return;
    }
    headers.forEach((header, i) => {
      const value = header === "time" ? (parseIsoTime(cells[i])?.wall ?? NaN) : Number(cells[i] || NaN);
      if (!Number.isFinite(value))
        throw new InputError(`${name}, line ${line}, ${header}`, `cannot read ${show(cells[i])}.`);
      if (header === "time") start ??= cells[i];
      columns[i].push(value);
    });
  });
  const times = columns[headers.indexOf("time")] ?? [];
  const slotHours = times.length > 1 ? (times[1] - times[0]) / HOUR : slotMinutes / 60;
  const series = SERIES_KEYS.map((key) => [key, columns[headers.indexOf(SERIES[key].column)]]);
  return checkTrace({ slotHours, start, ...Object.fromEntries(series) });
}
