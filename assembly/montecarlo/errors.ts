// Forecast errors, a row at a time. Each is a function of seed, run, slot and series, so unread slots are never drawn.
import { allocate, clamp, clampPair, Doubles, held } from "../memory";
import { FIRST_MULTIPLIER, GOLDEN, mix, SECOND_MULTIPLIER } from "../random";
import { LANES } from "./lanes";

const NORMAL_LIMIT: f64 = 6.25;
const NORMAL_STEPS: f64 = 1600;

export const RENEWABLE = 0;
export const HEAT = 1;

/** As the host lays it out. src/model/records/noise.ts describes the fields. */
@unmanaged
export class Noise {
  persistence: f64;
  renewableSpread: f64;
  heatSpread: f64;
  renewableCapacity: f64;
  lowest: f64;
  highest: f64;
  seed: u32;
  draws: usize;
  reshape: usize;
  load: Doubles;
  renewable: Doubles;
}

/** The intercepts of two table lines, plus their slopes times `x`. */
function onLines(first: v128, second: v128, x: v128): v128 {
  return f64x2.add(f64x2.shuffle(first, second, 0, 2), f64x2.mul(f64x2.shuffle(first, second, 1, 3), x));
}

const TO_LINES: usize = 256;

/** The draws for the two random words at this address. */
function pairAt(words: usize): v128 {
  const x = f64x2.convert_low_i32x4_s(v128.load64_zero(words));
  return inline.always(onLines(v128.load(load<u32>(words, TO_LINES)), v128.load(load<u32>(words, TO_LINES + 4)), x));
}

/** The first step of `mix`. It distributes over xor, so the two keys can take it before they meet. */
function folded(key: u32): u32 {
  return key ^ (key >>> 16);
}

/** The errors of one block of runs. */
@unmanaged
export class Errors {
  noise: Noise;
  seedKey: u32;
  runKeys: usize;
  /** Scratch: a random word for each run, and then a table address for each. */
  words: usize;
  /** The correlated Gaussians of the last slot drawn: a row for each series. */
  normals: Doubles;

  constructor(noise: Noise) {
    this.noise = noise;
    this.seedKey = mix(noise.seed ^ GOLDEN);
    this.runKeys = allocate(4 * LANES);
    this.words = allocate(2 * TO_LINES);
    this.normals = Doubles.create(2 * LANES);
  }

  startBlock(firstRun: i32): void {
    const base = mix(this.noise.seed);
    for (let i = 0; i < LANES; i++)
      store<u32>(this.runKeys + 4 * i, folded(mix(base + ((firstRun + i + 1) as u32) * GOLDEN)));
  }

  /** With persistence, each series must be drawn or passed for every slot in turn. */
  draw(slot: i32, series: i32, row: Doubles): void {
    if (this.noise.persistence !== 0) {
      this.pass(slot, series);
      return this.reshape(this.normals.from(series * LANES), row);
    }
    this.hash(slot, series);
    const words = this.words;
    for (let i = 0; i < LANES; i += 4) {
      row.setPair(i, inline.always(pairAt(words + 4 * i)));
      row.setPair(i + 2, inline.always(pairAt(words + 4 * i + 8)));
    }
  }

  /** Moves the correlated Gaussians on by a slot. A slot that no scan reads needs no more. */
  pass(slot: i32, series: i32): void {
    const persistence = this.noise.persistence;
    const kept = held(f64x2.splat(slot === 0 ? 0 : persistence));
    const fresh = held(f64x2.splat(slot === 0 ? 1 : sqrt(1 - persistence * persistence)));
    const normals = this.normals.from(series * LANES);
    this.hash(slot, series);
    const words = this.words;
    for (let i = 0; i < LANES; i += 8) {
      const at = normals.from(i);
      const word = words + 4 * i;
      at.setPair(0, f64x2.add(f64x2.mul(kept, at.pair(0)), f64x2.mul(fresh, inline.always(pairAt(word)))));
      at.setPair(2, f64x2.add(f64x2.mul(kept, at.pair(2)), f64x2.mul(fresh, inline.always(pairAt(word + 8)))));
      at.setPair(4, f64x2.add(f64x2.mul(kept, at.pair(4)), f64x2.mul(fresh, inline.always(pairAt(word + 16)))));
      at.setPair(6, f64x2.add(f64x2.mul(kept, at.pair(6)), f64x2.mul(fresh, inline.always(pairAt(word + 24)))));
    }
  }

  private hash(slot: i32, series: i32): void {
    const key = held(i32x4.splat(folded(mix(mix(2 * slot + series + 1) ^ this.seedKey))));
    const first = held(i32x4.splat(FIRST_MULTIPLIER));
    const second = held(i32x4.splat(SECOND_MULTIPLIER));
    const one = held(i32x4.splat(1));
    const segmentBits = held(i32x4.splat((8192 + 1023) << 4));
    const table = held(i32x4.splat(this.noise.draws as i32));
    const runKeys = this.runKeys;
    const words = this.words;
    for (let at: usize = 0; at < 4 * LANES; at += 16) {
      let word = i32x4.mul(v128.xor(v128.load(runKeys + at), key), first);
      word = i32x4.mul(v128.xor(word, i32x4.shr_u(word, 13)), second);
      word = v128.or(v128.xor(word, i32x4.shr_u(word, 16)), one);
      const segment = v128.and(i32x4.shr_u(f32x4.convert_i32x4_s(word), 14), segmentBits);
      v128.store(words + at, word);
      v128.store(words + at, i32x4.add(segment, table), TO_LINES);
    }
  }

  /** Maps Gaussians onto the law of the errors. */
  private reshape(normals: Doubles, row: Doubles): void {
    const limit = held(f64x2.splat(NORMAL_LIMIT));
    const perUnit = held(f64x2.splat(NORMAL_STEPS / (2 * NORMAL_LIMIT)));
    const table = held(i32x4.splat(this.noise.reshape as i32));
    // Adding 2⁵² leaves a whole number in the low bits, which is far cheaper than a saturating conversion.
    const toBits = held(f64x2.splat(4503599627370496));
    const words = this.words;
    // Two passes, since an address is far cheaper to read from memory than to take out of a vector.
    for (let i = 0; i < LANES; i += 2) {
      const position = f64x2.mul(f64x2.add(clampPair(normals.pair(i), f64x2.neg(limit), limit), limit), perUnit);
      const step = f64x2.floor(position);
      v128.store(words + 8 * i, i32x4.add(i32x4.shl(f64x2.add(step, toBits), 4), table));
      row.setPair(i, f64x2.sub(position, step));
    }
    for (let i = 0; i < LANES; i += 4) {
      const line = words + 8 * i;
      const at = row.from(i);
      at.setPair(0, inline.always(onLines(v128.load(load<u32>(line)), v128.load(load<u32>(line, 8)), at.pair(0))));
      at.setPair(2, inline.always(onLines(v128.load(load<u32>(line, 16)), v128.load(load<u32>(line, 24)), at.pair(2))));
    }
  }
}

/** Whole series for one run after another, for the planner, whose runs share no steps. */
export function drawSeries(noise: Noise, run: i32, series: i32, slots: i32, errors: Doubles): void {
  const seedKey = mix(noise.seed ^ GOLDEN);
  const runKey = mix(mix(noise.seed) + ((run + 1) as u32) * GOLDEN);
  const fresh = sqrt(1 - noise.persistence * noise.persistence);
  let normal: f64 = 0;
  for (let t = 0; t < slots; t++) {
    const word = (mix(runKey ^ mix(mix(2 * t + series + 1) ^ seedKey)) | 1) as i32;
    const line = noise.draws + ((reinterpret<u32>(word as f32) >>> 14) & ((8192 + 1023) << 4));
    errors[t] = load<f64>(line) + load<f64>(line, 8) * word;
    if (noise.persistence === 0) continue;
    normal = t === 0 ? errors[t] : noise.persistence * normal + fresh * errors[t];
    const position = (clamp(normal, -NORMAL_LIMIT, NORMAL_LIMIT) + NORMAL_LIMIT) * (NORMAL_STEPS / (2 * NORMAL_LIMIT));
    const step = noise.reshape + ((position as usize) << 4);
    errors[t] = load<f64>(step) + load<f64>(step, 8) * (position - floor(position));
  }
}
