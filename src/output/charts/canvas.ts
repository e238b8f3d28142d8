// Puts Observable Plot's panels and a legend into one standalone SVG. Plot's own legends are HTML.

import * as Plot from "@observablehq/plot";
import { formatCount, printable, tidy } from "../../model/helpers/words.js";
import { escape } from "../report/markup.js";
import { INK, type Key } from "./palette.js";

export interface Canvas {
  document: Document;
  width: number;
}

export interface Panel extends Plot.PlotOptions {
  height: number;
}

/** A continuous colour scale, with its label. */
export interface Ramp {
  label: string;
  low: number;
  high: number;
  /** For a scale that breaks at 0: how far each half reaches. */
  reach?: number;
  scheme: Plot.ColorScheme;
}

const FONT = "system-ui, -apple-system, 'Segoe UI', sans-serif";
const CHARACTER_WIDTH = 6.8;
const LINE_HEIGHT = 20;

export function textWidth(text: string): number {
  return text.length * CHARACTER_WIDTH;
}

/** A user's name, cut to fit beside a chart. */
export function shortLabel(text: string): string {
  return printable(text.length > 20 ? `${text.slice(0, 9)}…${text.slice(-10)}` : text);
}

/** Short enough for an axis: 2.5M, 120k, 0.25. */
export function compact(value: number): string {
  const [scale, suffix] = Math.abs(value) >= 1e6 ? [1e6, "M"] : Math.abs(value) >= 1e3 ? [1e3, "k"] : [1, ""];
  const short = tidy(value / scale, 5);
  return (Number.isInteger(short) ? formatCount(short) : String(short)) + suffix;
}

/** Under a label in kW, a number is written out: "1.2k" would read as megawatts or as kilowatts. */
export function ticksUnder(label: string): (value: number) => string {
  return /kW/.test(label)
    ? (value) => (Number.isInteger(value) ? formatCount(value) : String(tidy(value, 5)))
    : compact;
}

const svgText = (x: number, y: number, text: string, anchor = "start"): string =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}">${escape(text)}</text>`;

function keyLegend(keys: readonly Key[], width: number): { markup: string; height: number } {
  let [x, y] = [8, 14];
  const items = keys.map(({ label, colour, dash }) => {
    const space = 46 + textWidth(label);
    if (x > 8 && x + space > width) [x, y] = [8, y + LINE_HEIGHT];
    const swatch = dash
      ? `<path d="M${x} ${y - 4}h26" stroke="${colour}" stroke-width="2.5" stroke-dasharray="${dash}"/>`
      : `<rect x="${x + 12}" y="${y - 11}" width="14" height="14" rx="2" fill="${colour}"/>`;
    const item = swatch + svgText(x + 32, y, label);
    x += space;
    return item;
  });
  return { markup: items.join(""), height: keys.length > 0 ? y + 12 : 0 };
}

/** Losses are red and gains blue, and even the smallest of each has its tint. */
export function colourScale({ low, high, reach, scheme }: Omit<Ramp, "label">): Plot.ScaleOptions {
  if (reach === undefined) return { type: "linear", scheme, domain: [low, high] };
  return {
    type: "linear",
    domain: [-reach, -reach * 1e-9, 0, reach * 1e-9, reach],
    range: ["#b2182b", "#fde3d5", "#f2f2f2", "#d8e9f3", "#2166ac"],
  };
}

function rampLegend({ label, ...ramp }: Ramp): { markup: string; height: number } {
  const { low, high } = ramp;
  const scale = Plot.scale({ color: colourScale(ramp) });
  const zero = 8 + (240 * -low) / (high - low);
  const steps = Array.from(
    { length: 40 },
    (_, i) =>
      `<rect x="${8 + 6 * i}" y="20" width="6.5" height="10" fill="${String(scale.apply(low + ((high - low) * (i + 0.5)) / 40))}"/>`,
  );
  const end = (value: number): string => compact(Number(value.toPrecision(high - low > 0.02 * Math.abs(high) ? 3 : 5)));
  return {
    markup:
      svgText(8, 14, label) +
      steps.join("") +
      svgText(8, 44, end(low)) +
      svgText(248, 44, end(high), "end") +
      (zero > 60 && zero < 196 ? svgText(zero, 44, "0", "middle") : ""),
    height: 52,
  };
}

/** Panels are stacked. They share their margins, so that equal x scales line up. */
export function drawSvg(
  { document, width }: Canvas,
  title: string,
  legend: readonly Key[] | Ramp,
  panels: readonly Panel[],
): string {
  const { markup, height: legendHeight } = "scheme" in legend ? rampLegend(legend) : keyLegend(legend, width);
  let top = legendHeight;
  const drawn = panels.map((panel) => {
    const style = { fontSize: "12px", fontFamily: FONT };
    const plot = Plot.plot({
      document,
      width,
      style,
      marginLeft: 56,
      marginRight: 24,
      marginTop: 26,
      marginBottom: 42,
      ...panel,
    });
    // Plot's style sheet would shrink a nested SVG to fit, and it needs no other rule of it.
    plot.querySelector("style")?.remove();
    plot.removeAttribute("class");
    plot.setAttribute("aria-hidden", "true");
    plot.setAttribute("y", String(top));
    plot.setAttribute("overflow", "visible");
    top += panel.height;
    return printable(plot.outerHTML).replaceAll("&nbsp;", "&#160;");
  });
  const size = `width="${width}" height="${top + 4}" viewBox="0 0 ${width} ${top + 4}"`;
  const look = `font-family="${FONT}" font-size="12" fill="${INK}" color="${INK}"`;
  const background = `<rect width="100%" height="100%" fill="#fff"/>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} ${look} role="img"><title>${escape(title)}</title>${background}${markup}${drawn.join("")}</svg>`;
}
