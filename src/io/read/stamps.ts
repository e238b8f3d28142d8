// Reads each row's time from its cells.
import { DAY, HOUR, MINUTE } from "../../model/clock.js";
import { InputError } from "../../model/errors.js";
import type { DateOrder } from "../../model/reading.js";
import { show } from "../../model/words.js";
import type { DateAt } from "./dates.js";
import { resolveDates } from "./dates.js";
import type { Column } from "./table.js";
import type { TimeLayout } from "./time-layout.js";
import { numberOrMonth, readDate, readTimeOfDay, splitInterval, type TimeOfDay } from "./time-text.js";

/** 1 January 1970 as a spreadsheet counts days. */
const SPREADSHEET_EPOCH = 25_569;
const NO_DATE = -1;

/** One time for each row, as a date from a list and the milliseconds since its midnight. */
export class StampColumn {
  readonly times: number[] = [];
  /** Minutes ahead of UTC, or NaN. */
  readonly offsets: number[] = [];
  readonly #dates: DateAt[] = [];
  readonly #dateOfRow: number[] = [];
  /** Days repeat their times, and rows their date, so each is parsed once. */
  readonly #timesOfDay = new Map<string, TimeOfDay>();
  readonly #name: string;

  constructor(name: string) {
    this.#name = name;
  }

  get dated(): boolean {
    return this.#dates.length > 0;
  }

  get yearless(): boolean {
    return this.dated && this.#dates[0].numbers.some(Number.isNaN);
  }

  refuse(text: string, line: number): never {
    const cause = text === "" ? "it has no time" : `${show(text)} cannot be read as a time`;
    throw new InputError(
      `${this.#name}, line ${line}`,
      `${cause}. Write one such as 2025-07-01 12:00, or remove the line.`,
    );
  }

  addText(text: string, line: number, clock?: string): void {
    const last = this.#dates.at(-1)?.text;
    const sameDay = last !== undefined && text.startsWith(last) && "T ".includes(text.charAt(last.length));
    const date = sameDay ? undefined : (readDate(text) ?? this.refuse(text, line));
    if (date) this.#dates.push({ ...date, line });
    const rest = clock ?? text.slice((date?.text ?? last ?? "").length);
    this.#push(this.#dates.length - 1, this.#timeOfDay(rest) ?? this.refuse(clock ?? text, line));
  }

  addParts(numbers: DateAt["numbers"], line: number, clock: string): void {
    const text = numbers.filter((number) => !Number.isNaN(number)).join("-");
    if (text !== this.#dates.at(-1)?.text) this.#dates.push({ text, numbers, orders: ["ymd"], line });
    this.#push(this.#dates.length - 1, this.#timeOfDay(clock) ?? this.refuse(clock, line));
  }

  addClock(clock: string, line: number): void {
    this.#push(NO_DATE, (clock !== "" && this.#timeOfDay(clock)) || this.refuse(clock, line));
  }

  addCount(count: number): void {
    this.#push(NO_DATE, { time: count, offset: NaN });
  }

  /** A date without separators, a time since 1970 in seconds or finer, or a spreadsheet's day number. */
  addSerial(text: string, line: number, clock?: string): void {
    if (/^(19|20)\d\d[01]\d[0-3]\d(\d\d){0,3}$/.test(text))
      return this.addText(text.replace(/^\d{8}(?=.)/, "$&T"), line, clock);
    const value = Number(text.replace(",", ".") || NaN);
    const isEpoch = value >= 1e8;
    const seconds = isEpoch
      ? value / 1000 ** Math.max(0, Math.ceil((Math.log10(value) - 11) / 3))
      : (value - SPREADSHEET_EPOCH) * 86_400;
    const time = new Date(Math.round(seconds) * 1000);
    if (!(value >= 10_000 && time.getUTCFullYear() < 2200)) this.refuse(text, line);
    const iso = time.toISOString();
    this.addText(iso.slice(0, isEpoch ? 24 : 19), line, clock);
  }

  /** Each row's midnight, or 0 without dates. */
  midnights(yearless: boolean, order?: DateOrder): Float64Array {
    const days = this.dated ? resolveDates(this.#dates, this.#name, yearless, order) : [];
    const result = new Float64Array(this.times.length);
    for (let row = 0; row < result.length; row++) result[row] = days[this.#dateOfRow[row]] ?? 0;
    return result;
  }

  #timeOfDay(text: string): TimeOfDay | undefined {
    const known = this.#timesOfDay.get(text);
    const time = known ?? readTimeOfDay(text);
    if (!known && time) this.#timesOfDay.set(text, time);
    return time;
  }

  #push(date: number, { time, offset }: TimeOfDay): void {
    this.#dateOfRow.push(date);
    this.times.push(time);
    this.offsets.push(offset);
  }
}

/** Collects the times of a table, row by row. */
export class Stamps {
  readonly starts: StampColumn;
  readonly utc: StampColumn;
  /** The number of each row's hour or period, where the table has one. */
  readonly hours: number[] = [];
  /** How long each row lasts, where the table gives its end. */
  readonly lengths: number[] = [];
  readonly layout: TimeLayout;
  readonly #hasIntervals: boolean;
  readonly #isCount: boolean;

  constructor(layout: TimeLayout, name: string) {
    this.layout = layout;
    this.starts = new StampColumn(name);
    this.utc = new StampColumn(name);
    this.#hasIntervals = splitInterval((layout.clock ?? layout.date)?.samples[0] ?? "").length > 1;
    this.#isCount = parseFloat(layout.serial?.samples[0] ?? "") < 20_000;
  }

  add(cells: readonly string[], line: number): void {
    const { date, serial, year, month, day, clock, hour, minute, quarter, end, utc } = this.layout;
    const { starts } = this;
    const cell = (column: Column | undefined): string =>
      column ? (cells[column.index] ?? "").trim().replace(/^'/, "") : "";
    const number = (column: Column): number =>
      Number(
        (
          /^(?:HE?|Q)? ?(\d+(?:[.,]\d+)?)(?: ?[-–] ?\d+|[*ABX])?$/i.exec(cell(column)) ??
          starts.refuse(cell(column), line)
        )[1].replace(",", "."),
      );
    const [text, until = cell(end)] = this.#hasIntervals ? splitInterval(cell(clock ?? date)) : [cell(clock ?? date)];
    if (clock && text === "") starts.refuse("", line);
    const time = clock ? text : hour ? "" : undefined;
    if (date) starts.addText(clock ? cell(date) : text, line, time);
    else if (month && day)
      starts.addParts(
        [year ? number(year) : NaN, numberOrMonth(cell(month)) || number(month), number(day)],
        line,
        time ?? "",
      );
    else if (serial && this.#isCount) starts.addCount(number(serial));
    else if (serial) starts.addSerial(cell(serial), line, time);
    else if (clock) starts.addClock(text, line);
    if (utc) this.utc.addText(cell(utc), line);
    if (hour) {
      this.hours.push(number(hour));
      starts.times[starts.times.length - 1] = minute
        ? number(minute) * MINUTE
        : quarter
          ? ((number(quarter) - 1) * HOUR) / 4
          : 0;
    }
    if (end ?? this.#hasIntervals) {
      const ending = readTimeOfDay(until.slice(readDate(until)?.text.length))?.time ?? NaN;
      this.lengths.push((ending - starts.times[starts.times.length - 1] + DAY) % DAY || DAY);
    }
  }
}
