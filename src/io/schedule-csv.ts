import type { ScheduleResult } from "../model/results.js";
import type { Trace } from "../model/trace.js";
import { tidy } from "../model/words.js";
import { type CsvColumn, csvPieces } from "./csv.js";
import { timeColumns } from "./trace-csv.js";

export const FLOW_HEADERS = {
  gridKw: "grid_kw",
  boilerKw: "boiler_kw",
  curtailedKw: "curtailed_kw",
  cost: "cost",
} as const;

const FLOW_KEYS = Object.keys(FLOW_HEADERS) as (keyof typeof FLOW_HEADERS)[];

export const EXPORT_HEADER = "export_kw";

export function unitHeaders(name: string): { on: string; outputKw: string; forcedStop: string } {
  return { on: `${name}_on`, outputKw: `${name}_output_kw`, forcedStop: `${name}_forced_stop` };
}

export function schedulePieces(result: ScheduleResult, trace?: Trace): Generator<string> {
  const column = (header: string, values: ArrayLike<number>): CsvColumn => ({
    header,
    cell: (slot) => tidy(values[slot]),
  });
  const units = result.series.units.flatMap(({ on, outputKw, forcedStop }, n) => {
    const headers = unitHeaders(result.units[n].name);
    return [
      column(headers.on, on),
      column(headers.outputKw, outputKw),
      ...(forcedStop ? [column(headers.forcedStop, forcedStop)] : []),
    ];
  });
  const columns = [
    { header: "slot", cell: (slot: number) => slot },
    ...timeColumns({ ...trace, slotHours: result.slotHours }),
    ...FLOW_KEYS.map((key) => column(FLOW_HEADERS[key], result.series[key])),
    ...(result.series.exportKw ? [column(EXPORT_HEADER, result.series.exportKw)] : []),
    ...units,
  ];
  return csvPieces(columns, result.slots);
}

/** A schedule as CSV, a row per slot. Pass its trace to get a `time` column. */
export function scheduleToCsv(result: ScheduleResult, trace?: Trace): string {
  return [...schedulePieces(result, trace)].join("");
}
