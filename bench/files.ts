import { writeFileSync } from "node:fs";
import { tracePieces } from "../src/output/csv/trace.js";
import { greenButton, list, nem12 } from "../test/support/layouts.js";
import { workbook } from "../test/support/workbooks.js";
import { figure, ms, report, stretch } from "./harness.js";
import { measureCommand } from "./sweeps.js";

const SLOTS_IN_YEAR = 105_120;

/** As a German meter would write it. */
const asExport = (text: string): string =>
  text
    .replaceAll(",", ";")
    .replaceAll(".", ",")
    .replace(/^(\d+)-(\d+)-(\d+)T/gm, "$3.$2.$1 ")
    .replaceAll("\n", "\r\n");

/** Ten years of load, a day at a time. */
function layouts(): Record<string, () => string | Uint8Array> {
  const { loadKw } = stretch(10 * SLOTS_IN_YEAR);
  const days = list(3650, (day) => ({
    start: Date.UTC(2015, 0, 1 + day),
    date: new Date(Date.UTC(2015, 0, 1 + day)).toISOString().slice(0, 10),
    kwh: list(288, (slot) => Math.round(loadKw[288 * day + slot] / 12)),
  }));
  const rows = (some: typeof days, write: (time: number, kwh: number) => string): string =>
    some.map(({ start, kwh }) => kwh.map((value, slot) => write(start + slot * 300_000, value)).join("")).join("");
  const iso = (time: number): string => new Date(time).toISOString().slice(0, 16);
  const sheet = (some: typeof days): string =>
    '<row><c t="str"><v>Time</v></c><c t="str"><v>kWh</v></c></row>' +
    rows(some, (time, kwh) => `<row><c s="1"><v>${time / 86_400_000 + 25_569}</v></c><c><v>${kwh}</v></c></row>`);
  let total = 0;
  return {
    "a row per day": () =>
      [
        `Date,Unit,${list(288, (slot) => iso(slot * 300_000).slice(11)).join()}`,
        ...days.map(({ date, kwh }) => `${date},kWh,${kwh.join()}`),
      ].join("\n"),
    NEM12: () =>
      nem12([{ suffix: "E1", unit: "kWh", days: days.map(({ date, kwh }) => [date.replaceAll("-", ""), kwh]) }]),
    "Green Button": () =>
      greenButton([
        {
          type: { uom: 72, powerOfTenMultiplier: 3 },
          start: days[0].start / 1000,
          seconds: 300,
          values: days.flatMap(({ kwh }) => kwh),
        },
      ]),
    "a sheet per year": () =>
      workbook(Object.fromEntries(list(10, (year) => [`Y${year}`, sheet(days.slice(365 * year, 365 * (year + 1)))]))),
    "a running total --cumulative load": () =>
      `time,kWh\n${rows(days, (time, kwh) => `${iso(time)},${(total += kwh)}\n`)}`,
    "three meters --load-where Meter=B": () =>
      `time,Meter,kWh\n${rows(days, (time, kwh) => ["A", "B", "C"].map((meter) => `${iso(time)},${meter},${kwh}\n`).join(""))}`,
  };
}

export async function files(): Promise<void> {
  for (const [name, write] of [
    ["clean", String],
    ["semicolons and decimal commas", asExport],
  ] as const) {
    const measures = [];
    for (const years of [1, 10]) {
      writeFileSync(
        "build/long.csv",
        write([...tracePieces({ ...stretch(years * SLOTS_IN_YEAR), slotHours: 1 / 12 })].join("")),
      );
      measures.push(await measureCommand("convert", "build/long.csv"));
    }
    const [one, ten] = measures;
    report(
      `Reading ten years of 5-minute rows, over one: ${name}`,
      `${ms(ten.time)}, ${ms(one.time)}`,
      ten.time / one.time,
      { atMost: 12 },
    );
    report("Its memory, over 1 GB", `${figure(ten.megabytes)} MB`, ten.megabytes / 1000, { atMost: 1 });
  }
  for (const [title, write] of Object.entries(layouts())) {
    const [name, ...flags] = title.split(/ (?=--)|(?<=--\S+) /);
    writeFileSync("build/long.data", write());
    const { time, megabytes } = await measureCommand("convert", "--load", "build/long.data", ...flags);
    report(`Memory for those ten years, over 1 GB: ${name}`, `${figure(megabytes)} MB, ${ms(time)}`, megabytes / 1000, {
      atMost: 1,
    });
  }
}
