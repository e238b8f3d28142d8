import { show } from "../../model/helpers/words.js";
import { InputError } from "../../model/public/errors.js";
import type { DateOrder } from "../../model/public/reading.js";
import { type DateAt, resolveDates } from "./date-parts-to-days.js";
import { readDate, readTimeOfDay, type TimeOfDay } from "./text-to-time-parts.js";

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

  get dates(): readonly DateAt[] {
    return this.#dates;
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
    const days = this.dated ? resolveDates(this.#dates, this.#name, yearless, this.times.length, order) : [];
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
