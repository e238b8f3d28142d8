import { SERIES, SERIES_KEYS, type Trace } from "../../model/public/trace.js";
import { type Clock, formatTime, slotClock } from "../../model/time/clock.js";
import { type CsvColumn, csvPieces } from "./csv.js";

/** A `time` column, or none for a trace without dates. */
export function timeColumns(clock: Clock): CsvColumn[] {
  const timeOf = slotClock(clock);
  return timeOf ? [{ header: "time", cell: (slot) => formatTime(timeOf(slot)) }] : [];
}

/** The clean trace format, with whichever series there are. Numbers read back exactly. */
export function tracePieces(trace: Partial<Trace>): Generator<string> {
  let slots = 0;
  const series = SERIES_KEYS.flatMap((key): CsvColumn[] => {
    const values = trace[key];
    if (!values) return [];
    slots = values.length;
    return [{ header: SERIES[key].column, cell: (slot) => values[slot] }];
  });
  return csvPieces([...timeColumns({ ...trace, slotHours: trace.slotHours ?? 1 }), ...series], slots);
}
