// Forecast errors. Each is a function of seed, run, slot and series, so no draw depends on which others were made.

import { GOLDEN, mix } from "./random.js";
import { type Noise, NORMAL_LIMIT, NORMAL_STEPS, segmentOf } from "./records/noise.js";
import type { View } from "./records/problem.js";
import { type Doubles, doubles, type Ints, ints } from "./target/arrays.js";
import { add, higher, mul, read, splat, sub, WIDTH, within, write } from "./target/lanes.js";
import { clamp, imul, sqrt, toInt } from "./target/numbers.js";
import { fillRow } from "./target/rows.js";

export const RENEWABLE = 0;
export const HEAT = 1;

export function slotKey(seed: i32, series: i32, t: i32): i32 {
  return mix(mix(2 * t + series + 1) ^ mix(seed ^ GOLDEN));
}

export function runKey(seed: i32, run: i32): i32 {
  return mix((mix(seed) + imul(run + 1, GOLDEN)) | 0);
}

export function slotKeys(seed: i32, series: i32, slots: i32): Ints {
  const keys = ints(slots);
  for (let t = 0; t < slots; t++) keys[t] = slotKey(seed, series, t);
  return keys;
}

/** Errors of mean 0 and variance 1, for one series of one run. */
export function drawErrors(noise: Noise, keys: Ints, run: i32, errors: Doubles): void {
  const draws = noise.draws;
  const reshape = noise.reshape;
  const persistence = noise.persistence;
  const key = runKey(noise.seed, run);
  for (let t = 0; t < keys.length; t++) {
    const word = mix(key ^ keys[t]) | 1;
    const line = 2 * segmentOf(word);
    errors[t] = draws[line] + draws[line + 1] * word;
  }
  if (persistence === 0) return;
  const fresh = sqrt(1 - persistence * persistence);
  let normal: f64 = 0;
  for (let t = 0; t < keys.length; t++) {
    normal = t === 0 ? errors[t] : persistence * normal + fresh * errors[t];
    const position = (clamp(normal, -NORMAL_LIMIT, NORMAL_LIMIT) + NORMAL_LIMIT) * (NORMAL_STEPS / (2 * NORMAL_LIMIT));
    const step = toInt(position);
    errors[t] = reshape[2 * step] + reshape[2 * step + 1] * (position - step);
  }
}

function emptyView(measured: View): View {
  const slots = measured.price.length;
  return { residual: doubles(slots), heat: doubles(slots), price: measured.price, load: measured.load };
}

/** Turns the errors that `seen` holds into forecasts. */
function addMeasured(noise: Noise, measured: View, seen: View): void {
  const zero = splat(0);
  const capacity = splat(noise.renewableCapacity);
  const renewableSpread = splat(noise.renewableSpread);
  const heatSpread = splat(noise.heatSpread);
  const residual = seen.residual;
  const heat = seen.heat;
  for (let t = 0, slots = heat.length; t < slots; t += WIDTH) {
    const renewable = add(read(noise.renewable, t), mul(read(residual, t), renewableSpread));
    write(residual, t, sub(read(noise.load, t), within(renewable, zero, capacity)));
    write(heat, t, higher(add(read(measured.heat, t), mul(read(heat, t), heatSpread)), zero));
  }
}

/** What the policies would see if every slot had these errors. */
export function extremeView(noise: Noise, measured: View, renewableError: f64, heatError: f64): View {
  const seen = emptyView(measured);
  fillRow(seen.residual, 0, seen.residual.length, renewableError);
  fillRow(seen.heat, 0, seen.heat.length, heatError);
  addMeasured(noise, measured, seen);
  return seen;
}

/** What the policies see in each run. */
export class Forecaster {
  private readonly noise: Noise;
  private readonly measured: View;
  private readonly keys: Ints[] = [];

  constructor(noise: Noise, measured: View) {
    this.noise = noise;
    this.measured = measured;
    for (let series = RENEWABLE; series <= HEAT; series++)
      this.keys.push(slotKeys(noise.seed, series, measured.price.length));
  }

  emptyView(): View {
    return emptyView(this.measured);
  }

  /** A series without spread keeps whatever finite numbers it holds: they are multiplied by zero. */
  fill(run: i32, seen: View): View {
    const noise = this.noise;
    if (noise.renewableSpread > 0) drawErrors(noise, this.keys[RENEWABLE], run, seen.residual);
    if (noise.heatSpread > 0) drawErrors(noise, this.keys[HEAT], run, seen.heat);
    addMeasured(noise, this.measured, seen);
    return seen;
  }
}
