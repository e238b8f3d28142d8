// Blank cells that belong to a file's layout, and are not missing readings.

import { DAY, HOUR } from "../../model/time/clock.js";
import { rhythm } from "../time/times-to-slot-length.js";

/** Fewer readings than this, with a blank after each, may as well be faults. */
const LEAST_ALTERNATING = 12;

/**
 * A meter's day and night registers are blank in turn, but for the slots in which one hands over to the other.
 * Sets such blanks to zero, and says whether there were any.
 */
export function zeroIdleRegisters(registers: readonly number[][]): boolean {
  if (registers.length < 2) return false;
  const filled = registers[0].map((_, row) => registers.filter((values) => !Number.isNaN(values[row])).length);
  const inTurn = filled.filter((count) => count > 1).length <= filled.length / 10;
  if (!inTurn || registers.some((values) => values.every(Number.isNaN))) return false;
  for (const values of registers) values.forEach((value, row) => (values[row] = filled[row] > 0 ? value || 0 : value));
  return true;
}

/** The rows with a reading, if they keep a slower rhythm of their own among the rows of other columns. */
export function regularRows(times: Float64Array, readings: readonly number[], header: string): number[] | undefined {
  if (!readings.some(Number.isNaN)) return undefined;
  const rows = readings.flatMap((value, row) => (Number.isNaN(value) ? [] : row));
  const { step } = rhythm(Float64Array.from(rows, (row) => times[row]));
  if (step === undefined || step > (/daily/i.test(header) ? DAY : HOUR) || rows.length < 3) return undefined;
  const between = readings.filter((value, row) => Number.isNaN(value) && times[row] % step !== 0).length;
  const isEven = rhythm(times).step === step / 2 && between <= rows.length;
  const keepsRhythm = rows.every((row) => times[row] % step === 0);
  return keepsRhythm && between > 0 && (!isEven || rows.length >= LEAST_ALTERNATING) ? rows : undefined;
}
