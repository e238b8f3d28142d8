// The paper's claims, each beside what the figures show.

import type { Engine } from "../../study/facade.js";
import { column, type Figure, paperUnit } from "./figure.js";

export interface Claim {
  claim: string;
  ours: string;
  agrees: boolean;
}

type Series = (id: string, name: string) => number[];

const fixed = (value: number, decimals = 2): string => value.toFixed(decimals);
const falls = (values: number[]): boolean => values.every((value, i) => i === 0 || value <= values[i - 1] + 1e-9);

function theoryClaims(engine: Engine, series: Series): Claim[] {
  const [chase, lk, pp, lower] = ["chase", "chase-lk+", "chase-pp+", "lower_bound"].map((name) =>
    series("ratios-by-window", name),
  );
  const gaps = pp.map((ratio, w) => (100 * (ratio - lower[w])) / ratio);
  const widest = gaps.indexOf(Math.max(...gaps));
  const improvements = series("improvement-surface", "improvement_percent");
  const most = improvements.indexOf(Math.max(...improvements));
  const [alphas, windows] = ["alpha", "window"].map((name) => series("improvement-surface", name));
  const thresholds = series("threshold-by-window", "threshold_over_startup_cost");
  const [delta1, delta2] = ["delta1", "delta2"].map((name) => series("adversary-steps", name));
  const rise = delta1.findIndex((value, i) => i > 0 && value > delta1[i - 1]);
  const speed = (chase[1] - pp[1]) / (chase[1] - lk[1]);
  const worst = engine.worstCase({ plant: paperUnit(), policy: "chase-pp", window: 10, effort: 0.1 });
  return [
    {
      claim: "At w = 3 the ratio is 1.94 and the lower bound 1.75.",
      ours: `${fixed(pp[3], 3)} and ${fixed(lower[3], 3)}`,
      agrees: fixed(pp[3]) === "1.94" && fixed(lower[3]) === "1.75",
    },
    { claim: "They are 9 % apart.", ours: `${fixed(gaps[3], 1)} % of the ratio`, agrees: Math.abs(gaps[3] - 9) < 1 },
    {
      claim: "The gap is widest at w = 10, at 22 %.",
      ours: `${fixed(gaps[10], 1)} % at w = 10; widest at w = ${widest}, ${fixed(gaps[widest], 1)} %`,
      agrees: Math.abs(widest - 10) <= 1 && Math.abs(gaps[widest] - 22) < 1,
    },
    {
      claim: "The ratio improves on chase-lk+ by up to 20 %.",
      ours: `${fixed(improvements[most], 1)} %, at α = ${alphas[most]} and w = ${windows[most]}`,
      agrees: Math.abs(improvements[most] - 20) < 2,
    },
    {
      claim: "The ratio falls twice as fast with w as chase-lk's.",
      ours: `${fixed(speed)} times as fast from w = 0 to 1`,
      agrees: Math.abs(speed - 2) < 0.2,
    },
    {
      claim: "At w = 0 the lower bound is 3 − 2α.",
      ours: `${fixed(lower[0], 3)} against ${fixed(chase[0], 3)}`,
      agrees: Math.abs(lower[0] - chase[0]) < 1e-9,
    },
    {
      claim: "λ*/β rises with w towards 1.",
      ours: `${fixed(thresholds[1])} at w = 1, ${fixed(thresholds[100])} at w = 100`,
      agrees: falls(thresholds.toReversed()) && thresholds[100] > 0.9,
    },
    {
      claim: "δ₁* and δ₂* fall as w grows.",
      ours: `from ${fixed(delta1[0], 0)} and ${fixed(delta2[0], 0)} to ${fixed(delta1[14], 0)} and ${fixed(delta2[14], 0)}${rise > 0 ? `, but δ₁* rises from ${fixed(delta1[rise - 1], 0)} to ${fixed(delta1[rise], 0)} at w = ${rise + 1}` : ""}`,
      agrees: falls(delta1) && falls(delta2),
    },
    {
      claim: `No input takes chase-pp above its ratio: ${fixed(pp[10], 3)} at w = 10.`,
      ours: `a short search finds ${fixed(worst.ratio, 3)}`,
      agrees: !worst.exceedsBound,
    },
  ];
}

function experimentClaims(series: Series): Claim[] {
  const [best, lk, pp, rhc] = ["optimal", "chase-lk+", "chase-pp+", "rhc"].map((name) =>
    series("saving-by-window", name),
  );
  const pair = (id: string): number[][] => ["chase-lk+", "chase-pp+"].map((name) => series(id, name));
  const [fullLk, fullPp] = pair("input-full-or-none");
  const [quarterLk, quarterPp] = pair("input-with-quarter");
  const errorClaim = (noise: string): Claim => {
    const [lossLk, lossPp] = pair(`saving-by-error-${noise}-w3`).map((savings) => savings[0] - savings[10]);
    const claim = `At w = 3, ${noise} error up to 100 % hurts chase-pp+ less than chase-lk+.`;
    return {
      claim,
      ours: `their savings fall by ${fixed(lossPp)} and ${fixed(lossLk)} points`,
      agrees: lossPp < lossLk,
    };
  };
  return [
    {
      claim: "With a short window rhc does poorly.",
      ours: `at w = 1 it saves ${fixed(rhc[1], 1)} %, and chase-pp+ ${fixed(pp[1], 1)} %`,
      agrees: rhc[1] < pp[1],
    },
    {
      claim: "With a short window chase-pp+ beats chase-lk+.",
      ours: `at w = 3 they save ${fixed(pp[3])} % and ${fixed(lk[3])} %`,
      agrees: pp[3] > lk[3],
    },
    {
      claim: "With a long window all come near the optimum.",
      ours: `at w = 15 the worst saves ${fixed(Math.min(lk[15], pp[15], rhc[15]), 1)} %, and the optimum ${fixed(best[15], 1)} %`,
      agrees: Math.min(lk[15], pp[15], rhc[15]) >= 0.95 * best[15],
    },
    {
      claim: "On a load of 0 or L the two do the same.",
      ours: `at w = 3 they save ${fixed(fullPp[3], 1)} % and ${fixed(fullLk[3], 1)} %`,
      agrees: fullPp[3] === fullLk[3],
    },
    {
      claim: "On a load of 0, L/4 or L chase-pp+ does better.",
      ours: `at w = 3 it saves ${fixed(quarterPp[3], 1)} %, and chase-lk+ ${fixed(quarterLk[3], 1)} %`,
      agrees: quarterPp[3] > quarterLk[3],
    },
    errorClaim("gaussian"),
    errorClaim("hyperbolic"),
  ];
}

export function checkClaims(engine: Engine, figures: readonly Figure[]): Claim[] {
  const series: Series = (id, name) => figures.flatMap((figure) => (figure.id === id ? column(figure, name) : []));
  return [...theoryClaims(engine, series), ...experimentClaims(series)];
}
