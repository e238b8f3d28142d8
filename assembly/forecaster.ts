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
export const LOAD = 2;
export const PRICE = 3;
export const SERIES_COUNT = 4;

export function hasError(noise: Noise, series: i32): bool {
  if (series === PRICE) return noise.priceSpreads.length > 0;
  return (series === RENEWABLE ? noise.renewableSpread : series === HEAT ? noise.heatSpread : noise.loadSpread) > 0;
}

export function slotKey(seed: i32, series: i32, t: i32): i32 {
  return mix(mix(2 * t + (series & 1) + 1 + ((series >> 1) << 30)) ^ mix(seed ^ GOLDEN));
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

/** A series without errors shares the measured values, where that saves work. */
function emptyView(noise: Noise, measured: View): View {
  const slots = measured.price.length;
  return {
    residual: doubles(slots),
    heat: doubles(slots),
    price: hasError(noise, PRICE) ? doubles(slots) : measured.price,
    load: hasError(noise, LOAD) ? doubles(slots) : measured.load,
    exportPrice: hasError(noise, PRICE) ? doubles(slots) : null,
  };
}

/** Where a view holds the errors of a series, until they are made forecasts. */
function errorsIn(seen: View, series: i32): Doubles {
  return series === RENEWABLE ? seen.residual : series === HEAT ? seen.heat : series === LOAD ? seen.load : seen.price;
}

/** Turns the errors that `seen` holds into forecasts. */
function addMeasured(noise: Noise, measured: View, seen: View): void {
  const zero = splat(0);
  const capacity = splat(noise.renewableCapacity);
  const renewableSpread = splat(noise.renewableSpread);
  const heatSpread = splat(noise.heatSpread);
  const loadSpread = splat(noise.loadSpread);
  const residual = seen.residual;
  const heat = seen.heat;
  const load = seen.load;
  const exportPrice = seen.exportPrice;
  const slots = heat.length;
  for (let t = 0; noise.loadSpread > 0 && t < slots; t += WIDTH)
    write(load, t, higher(add(read(noise.load, t), mul(read(load, t), loadSpread)), zero));
  for (let t = 0; t < slots; t += WIDTH) {
    const renewable = add(read(noise.renewable, t), mul(read(residual, t), renewableSpread));
    write(residual, t, sub(read(load, t), within(renewable, zero, capacity)));
    write(heat, t, higher(add(read(measured.heat, t), mul(read(heat, t), heatSpread)), zero));
  }
  if (!exportPrice) return;
  for (let t = 0; t < slots; t += WIDTH) {
    const error = mul(read(seen.price, t), read(noise.priceSpreads, t));
    write(seen.price, t, add(read(measured.price, t), error));
    write(exportPrice, t, add(read(noise.exportPrice, t), error));
  }
}

/** What the policies would see if every slot had the errors that make running look best, or worst. */
export function extremeView(noise: Noise, measured: View, isBest: bool): View {
  const seen = emptyView(noise, measured);
  for (let series = 0; series < SERIES_COUNT; series++) {
    const isHigh = series === RENEWABLE ? !isBest : isBest;
    if (hasError(noise, series))
      fillRow(errorsIn(seen, series), 0, seen.heat.length, isHigh ? noise.highest : noise.lowest);
  }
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
    for (let series = 0; series < SERIES_COUNT; series++)
      this.keys.push(slotKeys(noise.seed, series, hasError(noise, series) ? measured.price.length : 0));
  }

  emptyView(): View {
    return emptyView(this.noise, this.measured);
  }

  /** A series without spread keeps whatever finite numbers it holds: they are multiplied by zero. */
  fill(run: i32, seen: View): View {
    for (let series = 0; series < SERIES_COUNT; series++)
      drawErrors(this.noise, this.keys[series], run, errorsIn(seen, series));
    addMeasured(this.noise, this.measured, seen);
    return seen;
  }
}
