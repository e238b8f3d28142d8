// The figures that run the policies: on a trace, on the two constructed inputs, and under forecast error.

import * as Plot from "@observablehq/plot";
import type { Plant } from "../../model/public/plant.js";
import type { Trace } from "../../model/public/trace.js";
import type { NoiseLaw, PolicyName } from "../../model/public/vocabulary.js";
import type { Engine } from "../../study/facade.js";
import { drawSvg, type Panel } from "../charts/canvas.js";
import { linePanel } from "../charts/marks.js";
import { GREY, lineKeys } from "../charts/palette.js";
import { constructedTrace, type Figure, lineFigure, linesOf, paperUnit, upTo, WINDOW_LABEL } from "./figure.js";

export interface Experiment {
  plant: Plant;
  trace: Trace;
  seed: number | undefined;
}

const SAVING_LABEL = "Saving against grid-only (%)";
const RUNS = 100;

const percentOf = (fraction: number | null | undefined): number | null =>
  typeof fraction === "number" ? 100 * fraction : null;

function savingsByWindow(
  engine: Engine,
  plant: Plant,
  trace: Trace,
  names: PolicyName[],
): Pick<Figure, "columns" | "rows"> {
  const rows = upTo(15).map((window) => {
    const { policies } = engine.compare({ plant, trace, window });
    return [window, ...names.map((name) => percentOf(policies.find(({ policy }) => policy === name)?.savingFraction))];
  });
  return { columns: ["window", ...names], rows };
}

function constructedFigure(
  engine: Engine,
  id: Figure["id"],
  title: string,
  caption: string,
  cycle: [number, number][],
): Figure {
  const trace = constructedTrace(upTo(3).flatMap(() => cycle));
  const savings = savingsByWindow(engine, paperUnit(), trace, ["optimal", "chase-lk+", "chase-pp+"]);
  const slots = [...trace.loadKw].map((kw, t) => ({ kw, from: t, to: t + 1 }));
  const input: Panel = {
    height: 140,
    x: { label: "Time (slots)", labelAnchor: "center", labelArrow: "none" },
    y: { label: "Load (kW)", labelArrow: "none", ticks: 3 },
    marks: [
      Plot.rectY(slots, { x1: "from", x2: "to", y: "kw", fill: GREY, shapeRendering: "crispEdges" }),
      Plot.ruleY([0]),
    ],
  };
  const keys = lineKeys(savings.columns.slice(1));
  const axes = { x: WINDOW_LABEL, y: SAVING_LABEL };
  return {
    id,
    title,
    caption,
    ...savings,
    draw: (canvas) => drawSvg(canvas, title, keys, [linePanel(linesOf(savings), keys, axes, canvas.width), input]),
  };
}

async function errorFigure(
  engine: Engine,
  { plant, trace, seed }: Experiment,
  noise: NoiseLaw,
  window: 1 | 3,
): Promise<Figure> {
  const policy: PolicyName[] = ["chase", "chase-lk+", "chase-pp+", "rhc", "guarded"];
  const rows: Figure["rows"] = [];
  for (const tenths of upTo(10)) {
    const sd = tenths / 10;
    const { policies } = await engine.simulate({
      plant,
      trace,
      policy,
      window,
      noise,
      renewableSd: sd,
      heatSd: sd,
      runs: RUNS,
      seed,
    });
    rows.push([10 * tenths, ...policies.map(({ savingFraction }) => percentOf(savingFraction))]);
  }
  return lineFigure(
    {
      id: `saving-by-error-${noise}-w${window}`,
      title: `Saving against forecast error: ${noise === "gaussian" ? "Gaussian" : noise}, w = ${window}`,
      caption: `The mean of ${RUNS} runs. chase reads no forecast.`,
      columns: ["error_percent", ...policy],
      rows,
    },
    { x: "Error (% of renewable capacity and of peak heat)", y: SAVING_LABEL },
  );
}

export async function experimentFigures(engine: Engine, experiment: Experiment): Promise<Figure[]> {
  const byWindow = savingsByWindow(engine, experiment.plant, experiment.trace, [
    "optimal",
    "chase",
    "chase-lk+",
    "chase-pp+",
    "rhc",
    "guarded",
  ]);
  const figures = [
    lineFigure(
      {
        id: "saving-by-window",
        title: "Saving against the window",
        caption: "With exact forecasts. Lines that agree lie on one another.",
        ...byWindow,
      },
      { x: WINDOW_LABEL, y: SAVING_LABEL },
    ),
    constructedFigure(
      engine,
      "input-full-or-none",
      "A load of 0 or L",
      "When Δ reaches 0 the window holds large savings, so both policies start.",
      [
        [1, 8],
        [0, 20],
      ],
    ),
    constructedFigure(
      engine,
      "input-with-quarter",
      "A load of 0, L/4 or L",
      "Δ creeps to 0 on a quarter load, and with a short window only chase-lk+ pays for a start.",
      [
        [1, 2],
        [0.25, 9],
        [0, 17],
      ],
    ),
  ];
  for (const noise of ["gaussian", "hyperbolic"] as const) {
    for (const window of [1, 3] as const) figures.push(await errorFigure(engine, experiment, noise, window));
  }
  return figures;
}

/** Ours, and so not among the paper's figures. */
export function adaptiveFigure(engine: Engine, { plant, trace }: Experiment): Figure {
  return lineFigure(
    {
      id: "adaptive-by-window",
      title: "What learning from earlier days gains",
      caption: "With exact forecasts. Neither adaptive nor guarded is in the paper.",
      ...savingsByWindow(engine, plant, trace, ["optimal", "adaptive", "guarded", "rhc", "chase"]),
    },
    { x: WINDOW_LABEL, y: SAVING_LABEL },
  );
}
