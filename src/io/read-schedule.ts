import { InputError } from "../model/errors.js";
import { listUnits, type Plant } from "../model/plant.js";
import type { ScheduleSeries } from "../model/results.js";
import { show } from "../model/words.js";
import { defuse } from "./csv.js";
import { scanRows } from "./rows.js";
import { FLOW_HEADERS, unitHeaders } from "./schedule-csv.js";

/** Reads what `schedule --out` wrote. */
export function readSchedule(text: string, name: string, plant: Plant): ScheduleSeries {
  let headers: string[] = [];
  const rows: { cells: string[]; line: number }[] = [];
  scanRows(text.replace(/\r\n?/g, "\n"), ",", name, (cells, line) => {
    if (line === 1) headers = cells;
    else rows.push({ cells, line });
  });
  const read = (header: string): Float64Array => {
    const index = headers.indexOf(defuse(header));
    if (index < 0) throw new InputError(name, `it has no column ${show(header)}. Give the plant that it was made for.`);
    return Float64Array.from(rows, ({ cells, line }) => {
      const value = Number(cells[index] || NaN);
      if (Number.isFinite(value)) return value;
      throw new InputError(`${name}, line ${line}, ${header}`, `expected a number, got ${show(cells[index])}.`);
    });
  };
  return {
    units: listUnits(plant).map((unit) => {
      const { on, outputKw } = unitHeaders(unit.name);
      return { on: Uint8Array.from(read(on)), outputKw: read(outputKw) };
    }),
    gridKw: read(FLOW_HEADERS.gridKw),
    boilerKw: read(FLOW_HEADERS.boilerKw),
    curtailedKw: read(FLOW_HEADERS.curtailedKw),
    cost: read(FLOW_HEADERS.cost),
  };
}
