// Forecast errors, a row at a time. Each is a function of seed, run, slot and series, so unread slots are never drawn.

import { runKey, SERIES_COUNT, slotKey } from "../forecaster.js";
import { FIRST_MULTIPLIER, SECOND_MULTIPLIER } from "../random.js";
import { type Noise, NORMAL_LIMIT, NORMAL_STEPS } from "../records/noise.js";
import { allocate, Doubles, doubles } from "../target/arrays.js";
import { held, within } from "../target/lanes.js";
import { LANES } from "./lanes.js";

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
  runKeys: usize;
  /** Scratch: a random word for each run, and then a table address for each. */
  words: usize;
  /** The correlated Gaussians of the last slot drawn: a row for each series. */
  normals: Doubles;

  constructor(noise: Noise) {
    this.noise = noise;
    this.runKeys = allocate(4 * LANES);
    this.words = allocate(2 * TO_LINES);
    this.normals = doubles(SERIES_COUNT * LANES);
  }

  startBlock(firstRun: i32): void {
    for (let i = 0; i < LANES; i++) store<u32>(this.runKeys + 4 * i, folded(runKey(this.noise.seed, firstRun + i)));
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
    const key = held(i32x4.splat(folded(slotKey(this.noise.seed, series, slot))));
    const first = held(i32x4.splat(FIRST_MULTIPLIER));
    const second = held(i32x4.splat(SECOND_MULTIPLIER));
    const one = held(i32x4.splat(1));
    const segmentBits = held(i32x4.splat((8192 + 1023) << 4));
    const table = held(i32x4.splat(changetype<i32>(this.noise.draws)));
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
    const table = held(i32x4.splat(changetype<i32>(this.noise.reshape)));
    // Adding 2⁵² leaves a whole number in the low bits, which is far cheaper than a saturating conversion.
    const toBits = held(f64x2.splat(4503599627370496));
    const words = this.words;
    // Two passes, since an address is far cheaper to read from memory than to take out of a vector.
    for (let i = 0; i < LANES; i += 2) {
      const position = f64x2.mul(f64x2.add(within(normals.pair(i), f64x2.neg(limit), limit), limit), perUnit);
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
