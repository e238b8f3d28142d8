import type { Violation } from "../../model/public/results.js";

const MOST_LISTED = 1000;

/** Collects violations. It counts them all, and keeps as many as anyone would read. */
export class Findings {
  readonly listed: Violation[] = [];
  count = 0;

  add(slot: number, rule: string, message: string, unit?: string): void {
    if (++this.count <= MOST_LISTED) this.listed.push({ slot, ...(unit === undefined ? {} : { unit }), rule, message });
  }
}

/** Whether `value` is above `limit` by more than rounding can explain, among numbers of about `scale`. */
export function exceeds(value: number, limit: number, scale = Math.abs(limit)): boolean {
  return !(value <= limit + 1e-6 + 1e-7 * scale);
}

export function amount(value: number): string {
  return String(Number(value.toPrecision(8)));
}
