// Charts of a schedule over time.

import * as Plot from "@observablehq/plot";
import type { Plant } from "../../model/public/plant.js";
import type { Chart } from "../../model/public/reports.js";
import type { ScheduleResult } from "../../model/public/results.js";
import type { Trace } from "../../model/public/trace.js";
import { type Canvas, drawSvg } from "./canvas.js";
import { dispatchSvg } from "./dispatch-chart.js";
import { rowPanel } from "./marks.js";
import { Period } from "./period.js";

const SHADES = 5;

function timelineSvg(canvas: Canvas, title: string, period: Period, { units, series }: ScheduleResult<string>): string {
  // Neighbouring steps of one shade become one bar, which keeps the file small.
  const bars = series.units.flatMap(({ on }, y) => {
    const merged: { y: number; x1: number; x2: number; shade: number }[] = [];
    period
      .means((t) => on[t])
      .forEach((share, i) => {
        const shade = Math.ceil(share * SHADES) / SHADES;
        const last = merged.at(-1);
        if (last?.shade === shade) last.x2 = period.steps[i].x2;
        else merged.push({ y, x1: period.steps[i].x1, x2: period.steps[i].x2, shade });
      });
    return merged;
  });
  const marks = [Plot.barX(bars, { x1: "x1", x2: "x2", y: "y", fill: "shade", shapeRendering: "crispEdges" })];
  const panel = {
    ...rowPanel(
      units.map(({ name }) => name),
      units.length > 20 ? 14 : 22,
      period.axis,
      marks,
    ),
    color: { type: "linear" as const, scheme: "blues" as const, domain: [0, 1] },
  };
  const legend = period.averaging
    ? { label: "Time on (%)", low: 0, high: 100, scheme: "blues" as const }
    : [{ label: "On", colour: "#08306b" }];
  return drawSvg(canvas, title, legend, [panel]);
}

/** The first slot of the week, counted from the start, with the most starts and stops. */
function busiestWeek({ series, slots }: ScheduleResult<string>, length: number): number {
  const switches = new Float64Array(Math.floor(slots / length));
  for (const { on } of series.units) {
    for (let t = 1; t < switches.length * length; t++) if (on[t] !== on[t - 1]) switches[Math.floor(t / length)]++;
  }
  return length * switches.indexOf(Math.max(...switches));
}

export function scheduleCharts(canvas: Canvas, plant: Plant, trace: Trace, schedule: ScheduleResult<string>): Chart[] {
  const { slots, slotHours, policy } = schedule;
  const week = Math.max(1, Math.round(168 / slotHours));
  const periods = [{ name: "the whole period", first: 0, end: slots }];
  if (slots >= 2 * week && week >= 7) {
    const first = busiestWeek(schedule, week);
    periods.push({ name: "the busiest week", first, end: first + week });
  }
  return periods.flatMap(({ name: span, first, end }) => {
    // Stacked areas need wider steps than shaded bars do.
    const [coarse, period] = [200, 400].map((steps) => new Period(trace, slotHours, first, end, canvas.width, steps));
    const name = end - first < slots ? `${span}, from ${period.from}` : span;
    const [supply, timeline] = [`Supply and price: ${name}`, `When each unit runs: ${name}`];
    const charts = [
      {
        title: supply,
        caption: `Where the electricity comes from under ${policy}${schedule.series.exportKw ? ", exports included" : ""}.${coarse.averaging}${coarse.averaging && " The band is the range of the price."}`,
        svg: dispatchSvg(canvas, supply, coarse, { plant, trace, series: schedule.series }, false),
      },
    ];
    if (schedule.units.length === 0) return charts;
    return [
      ...charts,
      {
        title: timeline,
        caption: `Each unit's state under ${policy}.${period.averaging}`,
        svg: timelineSvg(canvas, timeline, period, schedule),
      },
    ];
  });
}
