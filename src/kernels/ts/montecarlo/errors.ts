import { GOLDEN, mix } from "../../../model/helpers/random.js";
// Forecast errors. Each is a function of seed, run, slot and series, so no draw depends on which others were made.
import { type Noise, NORMAL_LIMIT, NORMAL_STEPS, segmentOf } from "../../../model/records/noise.js";
import type { View } from "../../../model/records/problem.js";
import { clamp } from "../savings.js";

export const RENEWABLE = 0;
export const HEAT = 1;

export function slotKeys(seed: number, series: number, slots: number): Int32Array {
  const seedKey = mix(seed ^ GOLDEN);
  const keys = new Int32Array(slots);
  for (let t = 0; t < slots; t++) keys[t] = mix(mix(2 * t + series + 1) ^ seedKey);
  return keys;
}

/** Errors of mean 0 and variance 1, for one series of one run. */
export function drawErrors(noise: Noise, keys: Int32Array, run: number, errors: Float64Array): void {
  const { draws, reshape, persistence } = noise;
  const runKey = mix((mix(noise.seed) + Math.imul(run + 1, GOLDEN)) | 0);
  for (let t = 0; t < keys.length; t++) {
    const word = mix(runKey ^ keys[t]) | 1;
    const line = 2 * segmentOf(word);
    errors[t] = draws[line] + draws[line + 1] * word;
  }
  if (persistence === 0) return;
  const fresh = Math.sqrt(1 - persistence * persistence);
  let normal = 0;
  for (let t = 0; t < keys.length; t++) {
    normal = t === 0 ? errors[t] : persistence * normal + fresh * errors[t];
    const position = (clamp(normal, -NORMAL_LIMIT, NORMAL_LIMIT) + NORMAL_LIMIT) * (NORMAL_STEPS / (2 * NORMAL_LIMIT));
    const step = Math.floor(position);
    errors[t] = reshape[2 * step] + reshape[2 * step + 1] * (position - step);
  }
}

/** Turns the errors that `seen` holds into forecasts. */
function addMeasured(noise: Noise, measuredHeat: Float64Array, { residual, heat }: View): void {
  const { load, renewable, renewableSpread, heatSpread, renewableCapacity } = noise;
  for (let t = 0; t < heat.length; t++) {
    residual[t] = load[t] - clamp(renewable[t] + residual[t] * renewableSpread, 0, renewableCapacity);
    heat[t] = clamp(measuredHeat[t] + heat[t] * heatSpread, 0, Infinity);
  }
}

/** What the policies would see if every slot had these errors. */
export function extremeView(noise: Noise, measured: View, renewableError: number, heatError: number): View {
  const filled = (error: number): Float64Array => new Float64Array(measured.price.length).fill(error);
  const seen = { residual: filled(renewableError), heat: filled(heatError), price: measured.price, load: noise.load };
  addMeasured(noise, measured.heat, seen);
  return seen;
}

/** Returns a function that gives what one run's policies see. Each call overwrites the last one's arrays. */
export function forecaster(noise: Noise, measured: View): (run: number) => View {
  const slots = measured.price.length;
  const [renewableKeys, heatKeys] = [RENEWABLE, HEAT].map((series) => slotKeys(noise.seed, series, slots));
  const seen = {
    residual: new Float64Array(slots),
    heat: new Float64Array(slots),
    price: measured.price,
    load: noise.load,
  };
  return (run) => {
    drawErrors(noise, renewableKeys, run, seen.residual);
    drawErrors(noise, heatKeys, run, seen.heat);
    addMeasured(noise, measured.heat, seen);
    return seen;
  };
}
