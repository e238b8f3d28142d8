// The factors at which a plant just pays.

import type { FullFinance } from "../../model/public/appraisal.js";
import { npvOf, type Owned } from "../../model/theory/money.js";
import { AS_GIVEN, type Point, pointsAt, repriced, type Sampled } from "./mean-year.js";
import type { Rounds } from "./rounds.js";

const RANGE = { least: 0.001, most: 20 };
const MOST_STEPS = 10;
/** A step of the factor that is smaller than this share of it ends the search. */
const CLOSE = 0.001;

/**
 * A schedule's value is a straight line in a price, so each step goes to where the last schedule would just pay (Newton's
 * method), and runs the plant again there. Where that line is of no use, the step halves the range or doubles the reach.
 */
export function* breakEvenPrice(
  of: "fuel" | "electricity",
  base: Sampled,
  owned: Owned,
  finance: FullFinance,
): Rounds<number | null> {
  let point: Point = { ...base.mean, at: AS_GIVEN };
  const valueAt = (factor: number): number => npvOf(repriced(point, { ...AS_GIVEN, [of]: factor }), owned, finance);
  const pays = valueAt(1) > 0;
  const firstSlope = valueAt(2) - valueAt(1);
  const rises = firstSlope === 0 ? of === "electricity" : firstSlope > 0;
  const end = rises === pays ? RANGE.least : RANGE.most;
  /** The factors nearest to the answer with the given verdict, and with the other. */
  let [near, far]: [number, number | undefined] = [1, undefined];
  for (let step = 0; step < MOST_STEPS; step++) {
    const factor = point.at[of];
    const value = valueAt(factor);
    if (value > 0 === pays) near = factor;
    else far = factor;
    if (far === undefined && near === end) return null;
    const root = factor - value / (valueAt(factor + 1) - value);
    const isInside = (root - near) * (root - (far ?? end)) <= 0;
    if (isInside && step > 0 && Math.abs(root - factor) < CLOSE * factor) return root;
    const further = end > 1 ? Math.min(end, 2 * near) : near < 0.3 ? end : near / 2;
    [point] = yield* pointsAt(base, [
      { ...AS_GIVEN, [of]: isInside ? root : far === undefined ? further : (near + far) / 2 },
    ]);
  }
  return far === undefined ? null : point.at[of];
}

export function breakEvenCapital({ mean }: Sampled, owned: Owned, finance: FullFinance): number | null {
  const [free, given] = [0, owned.capitalCost].map((capitalCost) =>
    npvOf(mean.streams, { ...owned, capitalCost }, finance),
  );
  return free > 0 && free > given ? free / (free - given) : null;
}
