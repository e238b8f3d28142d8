import { formatCount, show } from "../../model/helpers/words.js";
import { InputError } from "../../model/public/errors.js";
import { SERIES, type SeriesKey } from "../../model/public/trace.js";
// Reads chosen columns of one table, in one pass, as series in kW or per kWh on the file's own slots.
import { HOUR, MINUTE } from "../../model/time/clock.js";
import { fixedZone } from "../../model/time/zones.js";
import { type FileSettings, flagOf, sourceOf } from "../options.js";
import { NumberColumn } from "../table/cells-to-numbers.js";
import { type Unit, UNIT_CHOICES, unitIn } from "../table/header-to-unit.js";
import { scanBody } from "../table/table-to-data-rows.js";
import { type Column, sampledMarks, type Table } from "../table/text-to-table.js";
import { describeInstant, GAP, type Placement, placeRows, type Timeline } from "../time/instants-to-timeline.js";
import { Stamps } from "../time/rows-to-stamps.js";
import { wallsOf } from "../time/stamps-to-wall-times.js";
import type { TimeLayout } from "../time/table-to-time-columns.js";

export interface FileSeries {
  key: SeriesKey;
  file: string;
  header: string;
  /** Undefined where nothing gave one. */
  unit: Unit | undefined;
  timeline: Timeline;
  /** NaN where the row is missing or its cell is blank. */
  values: Float64Array;
  /** Where a slot came from and what it held, for a message. */
  describe(slot: number): { place: string; fault: string };
}

/** The unit that a flag gives for a series, if it gives one. */
export function givenUnit(key: SeriesKey, settings: Omit<FileSettings, "typical" | "timezoneFlag">): Unit | undefined {
  const source = sourceOf(key);
  const text = source && settings[`${source}Unit`];
  if (text === undefined) return undefined;
  const { quantity } = SERIES[key];
  const unit = unitIn(text, quantity);
  if (typeof unit === "object") return { ...unit, given: true };
  throw new InputError(
    `${source}Unit`,
    `${show(text)} is not a unit of ${quantity}. Known: ${UNIT_CHOICES[quantity]}.`,
  );
}

function unitOf(
  table: Table,
  column: Column,
  key: SeriesKey,
  settings: FileSettings,
  notices: string[],
): Unit | undefined {
  const { quantity } = SERIES[key];
  const listed = table.columns.find(
    ({ header, samples }) =>
      (/^(units?|uom|einheit)( of measure\w*)?$/i.test(header) && samples.length > 0) ||
      (new Set(samples).size === 1 && /\([kM]?Wh?\)$/.test(samples[0])),
  );
  const legend = table.text
    .slice(-5000)
    .split("\n")
    .find((line) => line.startsWith(`${column.header}: `));
  const noted = new RegExp(
    `(?:\\b${column.header.replace(/\W/g, ".")} in|^#? ?(?:units?|einheit):?,?) ([^\\s,;]+)(?! in )`,
    "gim",
  );
  const labels = [
    column.unit,
    column.header,
    listed?.samples[0] ?? "",
    legend ?? "",
    ...[...table.preamble.matchAll(noted)].map((match) => match[1]),
  ];
  const label = labels.find((text) => unitIn(text, quantity) !== undefined) ?? "";
  const [own, given] = [unitIn(label, quantity), givenUnit(key, settings)];
  const flag = `--${flagOf(key) ?? "load"}-unit`;
  if (own === "foreign" && !given) {
    throw new InputError(
      `${table.name}, ${column.header}`,
      `${show(label)} has no unit of ${quantity} that gridchase knows. Choose another column, or give ${flag}: ${UNIT_CHOICES[quantity]}.`,
    );
  }
  if (typeof own !== "object") return given;
  if (given && given.label !== own.label)
    notices.push(
      `${table.name}: ${show(column.header)} is labelled ${own.label}, but is read as ${given.label}, as ${flag} says.`,
    );
  return given ?? own;
}

function withoutTimes(rows: number, { slotMinutes = 60 }: FileSettings): Placement {
  const timeline: Timeline = { kind: "undated", start: 0, step: slotMinutes * MINUTE, slots: rows, zone: fixedZone(0) };
  return { timeline, rowAt: new Int32Array(rows).map((_, row) => row), notices: [] };
}

function onSlots(readings: readonly number[], { rowAt, timeline }: Placement, unit: Unit | undefined): Float64Array {
  const { factor = 1, perSlot = false } = unit ?? {};
  // 61.5 / 1000 is the number that 0.0615 names, and 61.5 × 0.001 is not.
  const [times, over] = factor < 1 && Number.isInteger(1 / factor) ? [1, 1 / factor] : [factor, 1];
  const values = new Float64Array(rowAt.length);
  for (let slot = 0, end = 0; slot < rowAt.length; slot = end) {
    while (rowAt[end] === rowAt[slot]) end++;
    const hours = perSlot ? ((end - slot) * timeline.step) / HOUR : 1;
    const value = rowAt[slot] === GAP ? NaN : (readings[rowAt[slot]] * times) / over / hours + 0;
    for (let t = slot; t < end; t++) values[t] = value;
  }
  return values;
}

export function readColumns(
  table: Table,
  layout: TimeLayout,
  wanted: readonly [SeriesKey, Column][],
  settings: FileSettings,
  notices: string[],
): FileSeries[] {
  const { name } = table;
  const placeOf = (header: string, line: number): string =>
    `${name}, line ${line}, ${table.hasHeader ? header : `column ${header}`}`;
  const units = wanted.map(([key, column]) => unitOf(table, column, key, settings, notices));
  const indexes = wanted.map(([, { index }]) => index);
  const readers = wanted.map(([, { header }]) => new NumberColumn((line) => placeOf(header, line), settings.decimal));
  const time = layout.date ?? layout.serial ?? layout.day ?? layout.clock;
  const stamps = time && new Stamps(layout, name);
  const lines: number[] = [];
  const left = scanBody(table, time?.index ?? indexes[0], (cells, line) => {
    lines.push(line);
    stamps?.add(cells, line);
    for (let i = 0; i < readers.length; i++) readers[i].add(cells[indexes[i]] ?? "", line);
  });
  const marks = [...new Set([...readers.map(({ mark }) => mark), ...sampledMarks(table)])].filter(
    (mark) => mark !== undefined,
  );
  const readings = readers.map((reader) =>
    reader.finish(marks.length === 1 ? marks[0] : undefined, table.delimiter === ","),
  );

  const isEmpty = (row: number): boolean => readings.every((values) => Number.isNaN(values[row]));
  const placement = stamps
    ? placeRows(wallsOf(stamps, lines, name, settings), stamps.lengths, { name, lines, isEmpty }, settings)
    : withoutTimes(lines.length, settings);
  notices.push(...left, ...placement.notices);
  const { timeline, rowAt } = placement;
  return wanted.map(([key, { header }], i) => ({
    key,
    file: name,
    header,
    unit: units[i],
    timeline,
    values: onSlots(readings[i], placement, units[i]),
    describe(slot) {
      const row = rowAt[slot];
      if (row !== GAP) {
        const fault = Number.isNaN(readings[i][row])
          ? "the cell is blank"
          : `${readings[i][row]} is not a possible reading`;
        return { place: placeOf(header, lines[row]), fault };
      }
      const next = rowAt.findIndex((other, at) => at > slot && other !== GAP);
      const first = describeInstant(timeline, timeline.start + slot * timeline.step);
      const fault =
        next - slot === 1 ? `${first} is missing` : `${formatCount(next - slot)} slots are missing, from ${first}`;
      return { place: `${name}, line ${lines[rowAt[next]]}`, fault: `${fault}, before this line` };
    },
  }));
}
