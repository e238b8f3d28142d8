import { InputError } from "../../model/errors.js";
import { listUnits, type Plant } from "../../model/plant.js";
import type { ScheduleSeries } from "../../model/results.js";
import { show } from "../../model/words.js";
import { defuse } from "../csv.js";
import { FLOW_HEADERS, unitHeaders } from "../schedule-csv.js";
import { scanBody } from "./body.js";
import { markOf, NumberColumn } from "./numbers.js";
import { findTable } from "./table.js";

/** Reads what `schedule --out` wrote, also after a spreadsheet has saved it again. */
export function readSchedule(text: string, name: string, plant: Plant): ScheduleSeries {
  const table = findTable(text, name);
  const fold = (header: string): string => header.replace(/^'/, "").replace(/\s+/g, " ").trim();
  const wanted: { index: number; header: string; reader: NumberColumn }[] = [];
  /** Returns a function that gives the column once the rows are read. */
  const want = (header: string): (() => Float64Array) => {
    const column = table.columns.find((each) => fold(each.header) === fold(defuse(header)));
    if (!column) throw new InputError(name, `it has no column ${show(header)}. Give the plant that it was made for.`);
    const reader = new NumberColumn((line) => `${name}, line ${line}, ${header}`, undefined);
    wanted.push({ index: column.index, header, reader });
    const mark = table.columns
      .flatMap(({ kind, samples }) => (kind === "number" ? samples.map(markOf) : []))
      .find((each) => each !== undefined);
    return () => Float64Array.from(reader.finish(mark, table.delimiter === ","));
  };
  const [gridKw, boilerKw, curtailedKw, cost] = [
    FLOW_HEADERS.gridKw,
    FLOW_HEADERS.boilerKw,
    FLOW_HEADERS.curtailedKw,
    FLOW_HEADERS.cost,
  ].map(want);
  const units = listUnits(plant).map((unit) => [
    want(unitHeaders(unit.name).on),
    want(unitHeaders(unit.name).outputKw),
  ]);
  scanBody(table, wanted[0].index, (cells, line) => {
    for (const { index, header, reader } of wanted) {
      const cell = cells[index] ?? "";
      if (!/\d/.test(cell))
        throw new InputError(`${name}, line ${line}, ${header}`, `expected a number, got ${show(cell)}. Correct it.`);
      reader.add(cell, line);
    }
  });
  return {
    // A state that is neither 0 nor 1 becomes 2, so that the audit sees it.
    units: units.map(([on, outputKw]) => ({
      on: Uint8Array.from(on(), (state) => (state === 0 || state === 1 ? state : 2)),
      outputKw: outputKw(),
    })),
    gridKw: gridKw(),
    boilerKw: boilerKw(),
    curtailedKw: curtailedKw(),
    cost: cost(),
  };
}
