// Long periods are averaged, so that a year stays readable.

import * as Plot from "@observablehq/plot";
import { formatSlot, tidy } from "../../model/helpers/words.js";
import type { Trace } from "../../model/public/trace.js";
import { formatTime, HOUR, slotClock } from "../../model/time/clock.js";

const STEP_HOURS = [1, 3, 6, 24, 168, 730];

/** A stretch of slots, cut into steps that a chart can show. */
export class Period {
  readonly steps: { first: number; end: number; x1: number; x2: number }[] = [];
  readonly axis: Plot.ScaleOptions;
  readonly averaging: string;
  readonly from: string;

  constructor(trace: Trace, slotHours: number, first: number, end: number, width: number, mostSteps: number) {
    const least = Math.ceil((end - first) / mostSteps);
    const size =
      least === 1
        ? 1
        : (STEP_HOURS.map((hours) => Math.round(hours / slotHours)).find((slots) => slots >= least) ?? least);
    const start = slotClock({ ...trace, slotHours })?.(first);
    const place = (slot: number): number => (start ? start.wall + (slot - first) * slotHours * HOUR : slot * slotHours);
    // A short last step joins the one before. Alone, its mean could be that of one night or one Sunday.
    for (let slot = first, stop = first; slot < end; slot = stop) {
      stop = slot + 2 * size > end ? end : slot + size;
      this.steps.push({ first: slot, end: stop, x1: place(slot), x2: place(stop) });
    }
    const scale = start
      ? { type: "utc" as const, label: null }
      : { label: "Hours from the start", labelAnchor: "center" as const, labelArrow: "none" as const };
    this.axis = { ...scale, domain: [place(first), place(end)], ticks: width / 110 };
    this.averaging = size === 1 ? "" : ` Each step is the mean of ${formatSlot(size * slotHours)}.`;
    this.from = start ? formatTime({ wall: start.wall }).slice(0, 10) : `hour ${tidy(first * slotHours)}`;
  }

  means(valueAt: (slot: number) => number): number[] {
    return this.steps.map(({ first, end }) => {
      let sum = 0;
      for (let t = first; t < end; t++) sum += valueAt(t);
      return sum / (end - first);
    });
  }

  /** The least and the most in each step. */
  ranges(valueAt: (slot: number) => number): [least: number[], most: number[]] {
    const reduce = (pick: (a: number, b: number) => number): number[] =>
      this.steps.map(({ first, end }) => {
        let picked = valueAt(first);
        for (let t = first; t < end; t++) picked = pick(picked, valueAt(t));
        return picked;
      });
    return [reduce(Math.min), reduce(Math.max)];
  }

  /** The corners of a staircase through these values. */
  stairs(values: readonly number[]): [number, number][] {
    return this.steps.flatMap(({ x1, x2 }, i): [number, number][] => [
      [x1, values[i]],
      [x2, values[i]],
    ]);
  }
}
