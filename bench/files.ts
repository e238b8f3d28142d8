import { writeFileSync } from "node:fs";
import { tracePieces } from "../src/output/csv/trace.js";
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
}
