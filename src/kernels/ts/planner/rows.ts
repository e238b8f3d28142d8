// The planner's work on rows of values.

export function fillRow(target: Float64Array, at: number, count: number, value: number): void {
  for (let i = 0; i < count; i++) target[at + i] = value;
}

/** target = source + gain */
export function copyRow(
  target: Float64Array,
  at: number,
  source: Float64Array,
  from: number,
  count: number,
  gain: number,
): void {
  for (let i = 0; i < count; i++) target[at + i] = source[from + i] + gain;
}

/** target = max(target, source + gain) */
export function raiseRow(
  target: Float64Array,
  at: number,
  source: Float64Array,
  from: number,
  count: number,
  gain: number,
): void {
  for (let i = 0; i < count; i++) {
    const value = source[from + i] + gain;
    if (value > target[at + i]) target[at + i] = value;
  }
}

/** As `raiseRow`, from the values `share` of the way to those `stride` further on. */
export function raiseRowBetween(
  target: Float64Array,
  at: number,
  source: Float64Array,
  from: number,
  stride: number,
  count: number,
  share: number,
  gain: number,
): void {
  for (let i = 0; i < count; i++) {
    const value = source[from + i] * (1 - share) + source[from + stride + i] * share + gain;
    if (value > target[at + i]) target[at + i] = value;
  }
}

/** target += weight · source, for whole arrays */
export function addWeighted(target: Float64Array, source: Float64Array, count: number, weight: number): void {
  for (let i = 0; i < count; i++) target[i] += weight * source[i];
}
