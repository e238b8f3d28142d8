// Slices of a sweep through a best choice.

import type { Chart } from "../../model/public/reports.js";
import type { SweepRow, SweepSummary } from "../../model/public/study-results.js";
import { axisNumber } from "../text/study-tables.js";
import { type Canvas, shortLabel } from "./canvas.js";
import { savingChart } from "./cost-charts.js";
import { type HeatCell, heatMap, lineChart } from "./marks.js";
import { MOST_SERIES } from "./palette.js";

const MOST_POINTS = 300;
const MOST_ROWS = 50;

interface Dimension {
  name: string;
  label: string;
  values: (number | string)[];
  numeric: boolean;
  /** The best cell's place on this axis, and how many cells one step on it spans. */
  best: number;
  stride: number;
}

/** The best choice under the middle conditions. The best cell of all would be the one with the cheapest gas. */
function centreOf({ bestChoices }: SweepSummary): SweepRow {
  return bestChoices[(bestChoices.length - 1) >> 1];
}

function dimensionsOf(summary: SweepSummary): Dimension[] {
  const { axes } = summary;
  return axes.map((own, a) => {
    const { name, values, label } = own;
    const numeric = values.every((value) => typeof value === "number");
    const stride = axes.slice(a + 1).reduce((product, axis) => product * axis.values.length, 1);
    return {
      name,
      label,
      values: values.map((value) => (typeof value === "number" ? axisNumber(own, value) : value)),
      numeric,
      best: values.findIndex((value) => value === centreOf(summary)[name]),
      stride,
    };
  });
}

/** Up to about `most` places on an axis, in rising order, with the best among them. */
function places({ values, numeric, best }: Dimension, most: number): number[] {
  const every = Math.ceil(values.length / most);
  const kept = values.flatMap((_, i) => ((i - best) % every === 0 ? i : []));
  return numeric ? kept.sort((a, b) => Number(values[a]) - Number(values[b])) : kept;
}

export function sweepCharts(canvas: Canvas, summary: SweepSummary): Chart[] {
  const all = dimensionsOf(summary);
  const measure = summary.rankedBy === "npv" ? "Net present value" : "Net saving";
  const bestCell = all.reduce((cell, { best, stride }) => cell + best * stride, 0);
  const savingAt = (...moves: [Dimension, number][]): number =>
    summary.scores[moves.reduce((cell, [{ best, stride }, place]) => cell + (place - best) * stride, bestCell)];
  const varied = all.filter(({ values }) => values.length > 1).sort((a, b) => b.values.length - a.values.length);
  const held = (...shown: (Dimension | undefined)[]): string => {
    const rest = varied
      .filter((axis) => !shown.includes(axis))
      .map(({ label, values, best }) => `${label} = ${values[best]}`);
    return rest.length > 0 ? `At ${rest.join(", ")}.` : "";
  };
  const charts: Chart[] = [];

  const [across, up] = varied.filter(({ numeric }) => numeric);
  if (up && up.values.length >= 3) {
    const cell = (i: number, j: number): HeatCell => ({
      x: across.values[i],
      y: up.values[j],
      value: savingAt([across, i], [up, j]),
    });
    const cells = places(up, MOST_ROWS).flatMap((j) => places(across, MOST_ROWS).map((i) => cell(i, j)));
    const title = `${measure} by ${across.label} and ${up.label}`;
    const isRinged = [across, up].every(({ name }) => !summary.conditions.includes(name));
    const svg = heatMap(
      canvas,
      title,
      cells,
      { x: across.label, y: up.label, value: measure },
      isRinged ? cell(across.best, up.best) : undefined,
    );
    charts.push({ title, caption: `${isRinged ? "The best choice is outlined. " : ""}${held(across, up)}`, svg });
  }

  for (const axis of varied) {
    const title = `${measure} by ${axis.label}`;
    if (!axis.numeric) {
      const bars = places(axis, 30).map((i) => ({ policy: String(axis.values[i]), saving: savingAt([axis, i]) }));
      charts.push(
        savingChart(
          canvas,
          bars.filter(({ saving }) => !Number.isNaN(saving)),
          held(axis),
          title,
          measure,
        ),
      );
      continue;
    }
    const others = varied.filter((other) => other !== axis && other.values.length <= (other.numeric ? 5 : MOST_SERIES));
    const series = others.find(({ numeric }) => !numeric) ?? others[0];
    const line = (label: string, ...moves: [Dimension, number][]): Parameters<typeof lineChart>[2][number] => ({
      label,
      points: places(axis, MOST_POINTS)
        .map((i) => [Number(axis.values[i]), savingAt([axis, i], ...moves)] as [number, number])
        .filter(([, value]) => !Number.isNaN(value)),
    });
    const lines = series?.values.map((value, j) =>
      line(series.numeric ? `${shortLabel(series.label)} = ${value}` : String(value), [series, j]),
    ) ?? [line(title)];
    charts.push({
      title,
      caption: held(axis, series),
      svg: lineChart(canvas, title, lines, { x: axis.label, y: measure }),
    });
  }
  return charts;
}
