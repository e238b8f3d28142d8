// A long trace in pieces that HiGHS can solve. Overlapping pieces improve the schedule, each with the slots around it
// held as they are, so the whole keeps every limit at all times. Pieces that do not overlap, each free to begin in any
// state, add up to a lower bound.
import { FORCED_STOP } from "../../../kernels/backend.js";
import { clamp } from "../../../kernels/ts/savings.js";
import { MOST } from "../../../model/checks/sizes.js";
import type { GeneralProblem } from "../../../model/records/problem.js";
import type { Detail } from "../plans.js";
import { modelTerms } from "./lp-file.js";
import { modelPieces, onName, outputName } from "./model.js";
import type { SolverAnswer, SolverTask } from "./solver-task.js";

/** In slots times units. */
const SIZES = { whole: 2000, improved: 400, bounded: 700 };
const OVERLAP = 0.25;
const PIECE_GAP = 1e-5;
const LEAST_SECONDS = 0.05;

export interface PieceSearch {
  problem: GeneralProblem;
  trips: readonly number[];
  /** The best schedule so far, improved in place. */
  details: Detail[];
  solve(task: SolverTask): Promise<SolverAnswer>;
  secondsLeft(): number;
  onPiece(): void;
}

type Span = [from: number, to: number];

export function cutPieces(problem: GeneralProblem): { improved: Span[]; bounded: Span[] } {
  const { slots, units } = problem;
  if (slots * units.length <= SIZES.whole) return { improved: [[0, slots]], bounded: [] };
  const spans = (size: number, overlap: number): Span[] => {
    const length = Math.max(12, Math.ceil(size / units.length));
    const step = Math.ceil(length * (1 - overlap));
    return Array.from({ length: Math.ceil(slots / step) }, (_, i) => [i * step, Math.min(slots, i * step + length)]);
  };
  return { improved: spans(SIZES.improved, OVERLAP), bounded: spans(SIZES.bounded, 0) };
}

/** Most pieces need far less than their share of the time, so a hard one may take more. */
const secondsFor = (search: PieceSearch, piecesLeft: number): number =>
  Math.max(LEAST_SECONDS, search.secondsLeft() * Math.min(1, 1.5 / piecesLeft));

/** Returns the last piece's bound, which is that of the whole if there is just one. */
export async function improve(search: PieceSearch, spans: readonly Span[]): Promise<number> {
  const { problem, trips, details } = search;
  const margin = Math.max(1, ...problem.limits.units.flatMap(({ minUp, minDown }) => [minUp, minDown]));
  let bound = -Infinity;
  for (const [i, [first, end]] of spans.entries()) {
    const [from, to] = [Math.max(0, first - margin), Math.min(problem.slots, end + margin)];
    if (search.secondsLeft() <= 0 || modelTerms(problem, to - from) > MOST.solvedTerms) break;
    const stateOf = (n: number, t: number): number => +(details[n].states[t] === 1);
    const given = (n: number, t: number): { on: number; output: number } | undefined =>
      t < first || t >= end ? { on: stateOf(n, t), output: details[n].outputKw[t] } : undefined;
    const cells = details.flatMap((_, n) =>
      Array.from({ length: end - first }, (_slot, k): [number, number] => [n, first + k]),
    );
    const answer = await search.solve({
      model: [...modelPieces(problem, { from, to, trips, given })].join(""),
      seconds: secondsFor(search, spans.length - i),
      gap: spans.length > 1 ? PIECE_GAP : 0,
      start: {
        states: cells.map((cell) => onName(...cell)),
        values: cells.map((cell) => stateOf(...cell)),
        outputs: cells.map((cell) => outputName(...cell)),
      },
    });
    const { found } = answer;
    if (found) {
      cells.forEach(([n, t], k) => {
        details[n].states[t] = t === trips[n] ? FORCED_STOP : found.states[k];
        details[n].outputKw[t] =
          found.states[k] * clamp(found.outputs[k], problem.limits.units[n].minOutput, problem.units[n].capacity);
      });
    }
    if (spans.length === 1) ({ bound } = answer);
    search.onPiece();
  }
  return bound;
}

/** -Infinity unless every piece got a bound in time. */
export async function addBounds(search: PieceSearch, spans: readonly Span[]): Promise<number> {
  const { problem, trips } = search;
  let sum = spans.length > 0 ? 0 : -Infinity;
  for (const [i, [from, to]] of spans.entries()) {
    if (search.secondsLeft() <= 0 || sum === -Infinity) return -Infinity;
    const model = [...modelPieces(problem, { from, to, trips })].join("");
    sum += (await search.solve({ model, seconds: secondsFor(search, spans.length - i), gap: PIECE_GAP })).bound;
    search.onPiece();
  }
  return sum;
}
