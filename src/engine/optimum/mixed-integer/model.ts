// The mixed-integer model of a stretch of slots, in LP format. Its objective is the stretch's whole cost.
import { ANY_OUTPUT, costPerKwh, type GeneralProblem } from "../../../model/records/problem.js";
import { fixedState } from "../relaxation.js";

export interface Stretch {
  from: number;
  to: number;
  /** Each unit's unavoidable forced stop, or -1. */
  trips: readonly number[];
  /** A unit's state and output in a slot where they are given. */
  given?(n: number, t: number): { on: number; output: number } | undefined;
}

export const onName = (n: number, t: number): string => `on_${n}_${t}`;
export const outputName = (n: number, t: number): string => `kw_${n}_${t}`;

const term = (coefficient: number, name: string): string =>
  coefficient === 0 ? "" : ` ${coefficient < 0 ? "-" : "+"} ${Math.abs(coefficient)} ${name}`;

/** Some solvers limit the length of a line. */
const wrapped = (terms: readonly string[]): string =>
  terms.map((each, i) => (i % 6 === 5 ? `${each}\n` : each)).join("");

function slotObjective(problem: GeneralProblem, t: number): string {
  const { units, limits, measured, heatPrice, slotHours } = problem;
  const ofUnits = units.flatMap(({ runningCost, startupCost }, n) => [
    term(costPerKwh(problem, n, t) * slotHours, outputName(n, t)),
    term(runningCost, onName(n, t)),
    term(startupCost, `start_${n}_${t}`),
  ]);
  const earned = limits.exportLimit > 0 ? -limits.exportPrice[t] * slotHours : 0;
  const grid = term(measured.price[t] * slotHours, `grid_${t}`) || ` + 0 grid_${t}`;
  return `${wrapped([grid, term(heatPrice[t] * slotHours, `boiler_${t}`), term(earned, `sold_${t}`), term(earned, `surplus_sold_${t}`), ...ofUnits])}\n`;
}

function slotRows({ units, limits, measured }: GeneralProblem, t: number): string[] {
  const exports = limits.exportLimit > 0;
  // A limit far above the other numbers would cost the solver its accuracy.
  const most = units.reduce((sum, { capacity }) => sum + capacity, Math.max(0, -measured.residual[t]));
  return [
    `grid_${t}${wrapped(units.map((_, n) => term(1, outputName(n, t))))}${exports ? ` - sold_${t}` : ""} = ${Math.max(0, measured.residual[t])}`,
    `boiler_${t}${wrapped(units.map(({ heatRecovery }, n) => term(heatRecovery, outputName(n, t))))} >= ${measured.heat[t]}`,
    ...(exports ? [`sold_${t} + surplus_sold_${t} <= ${Math.min(limits.exportLimit, most)}`] : []),
  ];
}

/** A stretch that begins after slot 0 knows nothing of the slot before. */
function unitRows({ units, limits }: GeneralProblem, { from, trips }: Stretch, n: number, t: number): string[] {
  const { capacity } = units[n];
  const { minOutput, ramp, jump, minUp, minDown, initialOn, initialOutput } = limits.units[n];
  const [on, kw, start, stop] = [onName(n, t), outputName(n, t), `start_${n}_${t}`, `stop_${n}_${t}`];
  const recent = (name: string, slots: number): string =>
    wrapped(Array.from({ length: Math.min(slots, t - from + 1) }, (_, k) => term(1, `${name}_${n}_${t - k}`)));
  const rows = [
    `${kw}${term(-capacity, on)}${term(capacity - jump, start)} <= 0`,
    `${recent("start", minUp)} - ${on} <= 0`,
    `${recent("stop", minDown)} + ${on} <= 1`,
  ];
  if (minOutput > 0) rows.push(`${kw}${term(-minOutput, on)} >= 0`);
  const ramps = ramp < capacity && t !== trips[n];
  if (t === 0) {
    rows.push(`${on} - ${start} + ${stop} = ${initialOn ? 1 : 0}`);
    if (ramps && initialOn && initialOutput !== ANY_OUTPUT)
      rows.push(`${kw} <= ${initialOutput + ramp}`, `${kw}${term(ramp, on)}${term(jump, stop)} >= ${initialOutput}`);
  } else if (t > from) {
    const [wasOn, before] = [onName(n, t - 1), outputName(n, t - 1)];
    rows.push(`${on} - ${wasOn} - ${start} + ${stop} = 0`);
    if (ramps)
      rows.push(
        `${kw} - ${before}${term(-ramp, wasOn)}${term(-jump, start)} <= 0`,
        `${before} - ${kw}${term(-ramp, on)}${term(-jump, stop)} <= 0`,
      );
  }
  return rows;
}

function slotBounds(problem: GeneralProblem, stretch: Stretch, t: number): string[] {
  const ofUnits = problem.units.flatMap((_, n) => {
    const given = stretch.given?.(n, t);
    if (given) return [`${onName(n, t)} = ${given.on}`, `${outputName(n, t)} = ${given.output}`];
    const state = fixedState(problem, n, stretch.trips[n], t);
    return `${onName(n, t)} ${state === undefined ? "<= 1" : `= ${state}`}`;
  });
  const residual = problem.measured.residual[t];
  if (problem.limits.exportLimit === 0) return ofUnits;
  return [...ofUnits, `grid_${t} <= ${Math.max(0, residual)}`, `surplus_sold_${t} <= ${Math.max(0, -residual)}`];
}

/** The text, a piece for each slot of each section. */
export function* modelPieces(problem: GeneralProblem, stretch: Stretch): Generator<string> {
  const lines = (rows: readonly string[]): string => rows.map((row) => ` ${row}\n`).join("");
  const sections: Record<string, (t: number) => string> = {
    Minimize: (t) => slotObjective(problem, t),
    "Subject To": (t) =>
      lines([...slotRows(problem, t), ...problem.units.flatMap((_, n) => unitRows(problem, stretch, n, t))]),
    Bounds: (t) => lines(slotBounds(problem, stretch, t)),
    // Starts and stops would be whole anyway. Left continuous, they can send the presolve of HiGHS 1.15 into a loop.
    General: (t) => lines(problem.units.map((_, n) => `${onName(n, t)} start_${n}_${t} stop_${n}_${t}`)),
  };
  for (const [heading, slotText] of Object.entries(sections)) {
    yield `${heading}\n`;
    for (let t = stretch.from; t < stretch.to; t++) yield slotText(t);
  }
  yield "End\n";
}
