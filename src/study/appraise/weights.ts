// A few dozen runs with breakdowns may be lucky or unlucky. How much so is cheap to tell: thousands more draws of breakdowns
// alone show what is usual for the output that is lost and for the peaks that this sets. So the runs are weighted until
// both are usual (a regression estimate with control variates).

import { isOut } from "../../../assembly/records/limits.js";
import type { GeneralProblem } from "../../../assembly/records/problem.js";
import { clamp } from "../../../assembly/target/numbers.js";
import { settle } from "../../engine/bill/settlement.js";
import { chainsOf, drawFailures } from "../../engine/site/breakdowns.js";
import type { Site } from "../../engine/site/site.js";
import { sumOf } from "../../model/public/trace.js";
import { studentT } from "../simulate/statistics.js";

/** The years that an appraisal or a cell of a sweep runs with breakdowns, unless it is told otherwise. */
export const BREAKDOWN_RUNS = 40;
const DRAWN_SLOTS = 1.5e7;
const RUNS_PER_SIGN = 4;

export interface Weighing {
  weights: number[];
  /** The signs of bad luck in each run, less their mean. They have length 1, and are at right angles. */
  signs: number[][];
  /** How many draws showed what is usual. */
  draws: number;
  /** The run that is nearest to that. */
  usualRun: number;
}

const mean = (values: readonly number[]): number => sumOf(values) / values.length;
const dot = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Returns a function that gives a run's lost kW times slots, and its demand charges if every unit ran whenever it could. */
function signsOn(site: Site, seed: number): (run: number) => number[] {
  const problem = site.problem as GeneralProblem;
  const { slots, units, limits } = problem;
  const peaksOnly = { ...problem, limits: { ...limits, tiers: null } };
  const chains = chainsOf(site) ?? [];
  const outputIn = (n: number, t: number): number => (isOut(limits.units[n].outages, t) ? 0 : units[n].capacity);
  const sound = problem.measured.residual.map((kw, t) => units.reduce((rest, _, n) => rest - outputIn(n, t), kw));
  const imported = new Float64Array(slots);
  return (run) => {
    let lost = 0;
    imported.set(sound);
    chains.forEach((chain, n) => {
      const edges = drawFailures(chain, slots, seed, run);
      for (let i = 0; i < edges.length; i += 2) {
        for (let t = edges[i]; t < edges[i + 1]; t++) {
          imported[t] += outputIn(n, t);
          lost += outputIn(n, t);
        }
      }
    });
    return limits.charges.length > 0 ? [settle(peaksOnly, imported).demand, lost] : [lost];
  };
}

export function weighRuns(site: Site, seed: number, runs: number): Weighing {
  const signsOf = signsOn(site, seed);
  const draws = runs + clamp(Math.round(DRAWN_SLOTS / site.problem.slots), 100, 2000);
  const all = Array.from({ length: draws }, (_, run) => signsOf(run));
  let weights = Array<number>(runs).fill(1 / runs);
  const [signs, usuals]: [number[][], number[]] = [[], []];
  for (let k = 0; k < Math.min(all[0].length, Math.floor(runs / RUNS_PER_SIGN)); k++) {
    const values = all.map((each) => each[k]);
    const own = mean(values.slice(0, runs));
    let [sign, usual] = [values.slice(0, runs).map((value) => value - own), mean(values) - own];
    signs.forEach((earlier, j) => {
      const share = dot(sign, earlier);
      [sign, usual] = [sign.map((value, i) => value - share * earlier[i]), usual - share * usuals[j]];
    });
    const length = Math.sqrt(dot(sign, sign));
    if (length <= 1e-6 * Math.abs(own)) continue;
    signs.push(sign.map((value) => value / length));
    usuals.push(usual / length);
    weights = weights.map((weight, i) => weight + (sign[i] * usual) / (length * length));
  }
  // No run counts less than nothing, or a mean of hours could be negative.
  const total = weights.reduce((sum, weight) => sum + Math.max(0, weight), 0);
  const distance = (run: number): number => signs.reduce((sum, sign, k) => sum + (sign[run] - usuals[k]) ** 2, 0);
  const usualRun = [...weights.keys()].reduce((a, b) => (distance(b) < distance(a) ? b : a));
  return { weights: weights.map((weight) => Math.max(0, weight) / total), signs, draws, usualRun };
}

/** The weighted mean of every number in these values, which have one shape. Anything else is taken from the first. */
export function meanOf<Value>(values: readonly Value[], weights: readonly number[]): Value {
  const [first] = values;
  if (typeof first === "number")
    return values.reduce((sum, value, i) => sum + weights[i] * ((value as number) - first), first as number) as Value;
  if (typeof first !== "object" || first === null) return first;
  const meanAt = (key: string | number): unknown =>
    meanOf(
      values.map((value) => (value as Record<string | number, unknown>)[key]),
      weights,
    );
  return (
    Array.isArray(first)
      ? first.map((_, i) => meanAt(i))
      : Object.fromEntries(Object.keys(first).map((key) => [key, meanAt(key)]))
  ) as Value;
}

/** Half the width of the 95 % confidence interval of such a mean. */
export function marginOf(values: readonly number[], { weights, signs, draws }: Weighing): number {
  const plain = mean(values);
  const offs = values.map((value) => value - plain);
  const explained = signs.reduce((sum, sign) => sum + dot(offs, sign) ** 2, 0);
  const freedom = values.length - 1 - signs.length;
  const unexplained = Math.max(0, dot(offs, offs) - explained) / freedom;
  return studentT(freedom) * Math.sqrt(unexplained * dot(weights, weights) + explained / (values.length - 1) / draws);
}
