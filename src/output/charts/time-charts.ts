// Charts of a schedule over time. Long periods are averaged, so that a year stays readable.
import * as Plot from "@observablehq/plot";
import { formatSlot, tidy } from "../../model/helpers/words.js";
import type { Chart } from "../../model/public/reports.js";
import type { ScheduleResult } from "../../model/public/results.js";
import type { Trace } from "../../model/public/trace.js";
import { formatTime, HOUR, slotClock } from "../../model/time/clock.js";
import { type Canvas, compact, drawSvg, type Panel } from "./canvas.js";
import { rowPanel } from "./marks.js";
import { BLUE, GREEN, INK, ORANGE } from "./palette.js";

const STEP_HOURS = [1, 3, 6, 24, 168, 730];

/** A stretch of slots, cut into steps that a chart can show. */
class Period {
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
    for (let slot = first; slot < end; slot += size) {
      const stop = Math.min(end, slot + size);
      this.steps.push({ first: slot, end: stop, x1: place(slot), x2: place(stop) });
    }
    const scale = start
      ? { type: "utc" as const, label: null }
      : { label: "Hours from the start", labelAnchor: "center" as const, labelArrow: "none" as const };
    this.axis = { ...scale, domain: [place(first), place(end)], ticks: width / 100 };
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

  /** The corners of a staircase through these values. */
  stairs(values: readonly number[]): [number, number][] {
    return this.steps.flatMap(({ x1, x2 }, i): [number, number][] => [
      [x1, values[i]],
      [x2, values[i]],
    ]);
  }
}

function dispatchSvg(canvas: Canvas, title: string, period: Period, trace: Trace, { series }: ScheduleResult): string {
  const sources = [
    {
      label: "Generators",
      colour: BLUE,
      means: period.means((t) => series.units.reduce((sum, { outputKw }) => sum + outputKw[t], 0)),
    },
    {
      label: "Renewables",
      colour: GREEN,
      means: period.means((t) => (trace.renewableKw?.[t] ?? 0) - series.curtailedKw[t]),
    },
    { label: "Grid", colour: ORANGE, means: period.means((t) => series.gridKw[t]) },
  ];
  const tops = sources.map((_, s) =>
    period.steps.map((_step, i) => sources.slice(0, s + 1).reduce((sum, { means }) => sum + means[i], 0)),
  );
  const yAxis = (label: string): Plot.ScaleOptions => ({
    label,
    labelArrow: "none",
    grid: true,
    nice: true,
    zero: true,
    tickFormat: compact,
  });
  // The highest total is painted first, and each lower one over it.
  const layers = sources
    .map(({ colour }, s) => Plot.areaY(period.stairs(tops[s]), { x: "0", y1: 0, y2: "1", fill: colour }))
    .toReversed();
  const stack: Panel = {
    height: 230,
    marginBottom: 8,
    x: { ...period.axis, axis: null },
    y: yAxis("Supply (kW)"),
    marks: layers,
  };
  const prices = period.stairs(period.means((t) => trace.pricePerKwh[t]));
  const price: Panel = {
    height: 140,
    x: period.axis,
    y: { ...yAxis("Grid price (per kWh)"), ticks: 3 },
    marks: [Plot.line(prices, { stroke: INK, strokeWidth: 1.2 })],
  };
  return drawSvg(canvas, title, sources, [stack, price]);
}

const SHADES = 5;

function timelineSvg(canvas: Canvas, title: string, period: Period, { units, series }: ScheduleResult): string {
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
function busiestWeek({ series, slots }: ScheduleResult, length: number): number {
  const switches = new Float64Array(Math.floor(slots / length));
  for (const { on } of series.units) {
    for (let t = 1; t < switches.length * length; t++) if (on[t] !== on[t - 1]) switches[Math.floor(t / length)]++;
  }
  return length * switches.indexOf(Math.max(...switches));
}

export function scheduleCharts(canvas: Canvas, trace: Trace, schedule: ScheduleResult): Chart[] {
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
        caption: `Where the electricity comes from under ${policy}${schedule.series.exportKw ? ", exports included" : ""}.${coarse.averaging}`,
        svg: dispatchSvg(canvas, supply, coarse, trace, schedule),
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
