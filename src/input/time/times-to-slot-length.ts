// How long a file's rows last, judging by their times.

import { DAY, MINUTE } from "../../model/time/clock.js";

/** So many equal distances in a row are a slot length, and not gaps. */
const LEAST_RUN = 4;

/** The commonest distance between rows, and whether the newest is first. */
export function rhythm(times: Float64Array): { step: number | undefined; backwards: boolean } {
  const counts = new Map<number, number>();
  let rises = 0;
  for (let row = 1; row < times.length; row++) {
    const distance = times[row] - times[row - 1];
    rises += Math.sign(distance);
    if (distance !== 0) counts.set(Math.abs(distance), (counts.get(Math.abs(distance)) ?? 0) + 1);
  }
  const [commonest] = [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0]);
  return { step: commonest?.[0], backwards: rises < 0 };
}

/** Loggers run a few seconds early or late, and "00:14:59" is a quarter past. */
export function steady(times: Float64Array): void {
  const slack = (rhythm(times.subarray(0, 100)).step ?? 0) / 20;
  const rounded = (time: number): number => Math.round(time / MINUTE) * MINUTE;
  if (slack >= 2500 && times.every((time) => Math.abs(time - rounded(time)) <= slack))
    times.forEach((time, row) => (times[row] = rounded(time)));
}

/** The length of the month that begins at this time, or NaN if none does. */
export function monthFrom(wall: number): number {
  const date = new Date(wall);
  return wall % DAY === 0 && date.getUTCDate() === 1
    ? Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + 1) - wall
    : NaN;
}

/** Each row's length, for a file of months or one whose slot length changes. Otherwise empty. */
export function unevenLengths(times: Float64Array, order: Int32Array): number[] {
  if (times.length > 1 && times.every((time) => monthFrom(time) > 0)) return Array.from(times, monthFrom);
  const distance = (i: number): number => times[order[i + 1]] - times[order[i]];
  const runs: { first: number; length: number }[] = [];
  for (let first = 0, end = 1; first < order.length - 1; first = end++) {
    while (distance(end) === distance(first)) end++;
    if (end - first >= LEAST_RUN && distance(first) > 0 && distance(first) !== runs.at(-1)?.length)
      runs.push({ first, length: distance(first) });
  }
  if (runs.length < 2) return [];
  const lengths = Array.from(times, () => runs[0].length);
  runs.forEach(({ first, length }, r) =>
    order.subarray(first, runs[r + 1]?.first).forEach((row) => (lengths[row] = length)),
  );
  return lengths;
}
