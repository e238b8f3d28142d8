// Δ on a constructed input, with its critical segments and what each policy does.

import * as Plot from "@observablehq/plot";
import { clamp } from "../../../assembly/target/numbers.js";
import { buildSite } from "../../engine/site/site.js";
import { fillReach, fillSavings, stackLayers } from "../../kernels/ts/savings.js";
import { checkTrace } from "../../model/checks/trace.js";
import type { Engine } from "../../study/facade.js";
import { drawSvg } from "../charts/canvas.js";
import { rowPanel } from "../charts/marks.js";
import { BLUE, INK } from "../charts/palette.js";
import { constructedTrace, type Figure, paperUnit } from "./figure.js";

const POLICIES = ["optimal", "chase", "chase-lk", "chase-pp", "guarded"] as const;
const SHADES: Record<string, string> = { "type-1": "#cfe7f7", "type-2": "#fbe8c0", "start or end": "#eceef1" };

export function segmentsFigure(engine: Engine): Figure {
  const plant = paperUnit();
  const trace = constructedTrace([
    [0, 4],
    [0.6, 10],
    [0, 17],
    [1, 2],
    [0.25, 9],
    [0, 17],
  ]);
  const { problem } = buildSite(plant, checkTrace(trace), "perfect");
  const floor = -problem.units[0].startupCost;
  const [savings, reach] = [new Float64Array(problem.slots), new Float64Array(problem.slots)];
  fillSavings(problem, stackLayers(problem.units)[0], problem.measured, savings);
  fillReach(savings, problem.slots, floor, floor, reach);
  const levels = [...reach].map((value) => clamp(value, floor, 0));
  const states = POLICIES.map((policy) => engine.schedule({ plant, trace, policy, window: 3 }).series.units[0].on);
  // The optimum is on exactly in the type-1 segments, and a type-2 segment runs from there to Δ's last slot at the floor.
  const [first, last] = [states[0].indexOf(1), levels.lastIndexOf(floor)];
  const segments = levels.map((_, t) => (states[0][t] ? "type-1" : t > first && t <= last ? "type-2" : "start or end"));
  const title = "Δ, its critical segments and the policies' decisions";
  const slots = levels.map((_, t) => ({ from: t, to: t + 1, fill: SHADES[segments[t]] }));
  const runs = states.flatMap((on, y) => slots.filter((_, t) => on[t]).map((slot) => ({ ...slot, y })));
  const x = { domain: [0, problem.slots], label: "Time (slots)" };
  const rows = rowPanel(POLICIES, 20, x, [
    Plot.barX(runs, { x1: "from", x2: "to", y: "y", fill: BLUE, shapeRendering: "crispEdges" }),
  ]);
  return {
    id: "critical-segments",
    title,
    caption: "With w = 3. The second rise ends slowly, so chase-lk starts and chase-pp does not.",
    columns: ["slot", "load_kw", "delta", "cumulative_delta", "segment", ...POLICIES],
    rows: levels.map((level, t) => [t, trace.loadKw[t], savings[t], level, segments[t], ...states.map((on) => on[t])]),
    draw: (canvas) =>
      drawSvg(
        canvas,
        title,
        [...Object.entries(SHADES).map(([label, colour]) => ({ label, colour })), { label: "unit on", colour: BLUE }],
        [
          {
            height: 230,
            marginLeft: rows.marginLeft,
            marginBottom: 8,
            x: { ...x, axis: null },
            y: { label: "Δ ($), from −β to 0", labelArrow: "none" },
            marks: [
              Plot.rect(slots, { x1: "from", x2: "to", y1: floor, y2: 0, fill: "fill", shapeRendering: "crispEdges" }),
              Plot.line(
                [floor, ...levels].map((level, t) => [t, level]),
                { stroke: INK, strokeWidth: 2 },
              ),
            ],
          },
          rows,
        ],
      ),
  };
}
