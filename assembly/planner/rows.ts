// The planner's work on rows of values. Lanes are two neighbouring values.
import { Doubles } from "../memory";

export function fillRow(target: Doubles, at: i32, count: i32, value: f64): void {
  const to = target.from(at);
  let i = 0;
  for (; i + 1 < count; i += 2) to.setPair(i, f64x2.splat(value));
  if (i < count) to[i] = value;
}

/** target = source + gain */
export function copyRow(target: Doubles, at: i32, source: Doubles, from: i32, count: i32, gain: f64): void {
  const to = target.from(at);
  const row = source.from(from);
  let i = 0;
  for (; i + 1 < count; i += 2) to.setPair(i, f64x2.add(row.pair(i), f64x2.splat(gain)));
  if (i < count) to[i] = row[i] + gain;
}

/** target = max(target, source + gain) */
export function raiseRow(target: Doubles, at: i32, source: Doubles, from: i32, count: i32, gain: f64): void {
  const to = target.from(at);
  const row = source.from(from);
  const gains = f64x2.splat(gain);
  let i = 0;
  for (; i + 1 < count; i += 2) to.setPair(i, f64x2.pmax(to.pair(i), f64x2.add(row.pair(i), gains)));
  if (i < count) to[i] = f64x2.extract_lane(f64x2.pmax(to.splat(i), f64x2.add(row.splat(i), gains)), 0);
}

/** As `raiseRow`, from the values `share` of the way to those `stride` further on. */
export function raiseRowBetween(
  target: Doubles,
  at: i32,
  source: Doubles,
  from: i32,
  stride: i32,
  count: i32,
  share: f64,
  gain: f64,
): void {
  const to = target.from(at);
  const near = source.from(from);
  const far = near.from(stride);
  const nearShare = f64x2.splat(1 - share);
  const farShare = f64x2.splat(share);
  const gains = f64x2.splat(gain);
  for (let i = 0; i < count; i += 2) {
    const value = f64x2.add(f64x2.add(f64x2.mul(near.pair(i), nearShare), f64x2.mul(far.pair(i), farShare)), gains);
    const best = f64x2.pmax(to.pair(i), value);
    if (i + 1 < count) to.setPair(i, best);
    else to[i] = f64x2.extract_lane(best, 0);
  }
}

/** target += weight · source, for whole arrays */
export function addWeighted(target: Doubles, source: Doubles, count: i32, weight: f64): void {
  const weights = f64x2.splat(weight);
  for (let i = 0; i < count; i += 2) target.setPair(i, f64x2.add(target.pair(i), f64x2.mul(weights, source.pair(i))));
}
