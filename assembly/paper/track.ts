// One unit's series, with a byte of marks per slot. A walk looks at sixteen marks at a time to find the next slot at
// which its state could change, and skips the rest.

import { allocate, Doubles, doubles, Ints, ints } from "../target/arrays.js";

export const AT_FLOOR = 1;
export const OFF_FLOOR = 2;
export const AT_CEILING = 4;
export const OFF_CEILING = 8;
/** δ > 0 */
export const GAINS = 16;
/** δ < 0 */
export const LOSES = 32;

/** Sixteen comparisons of f64, from `index` on, as sixteen bytes of all ones or all zeros. */
function atMostBytes(values: Doubles, index: i32, bound: v128, sign: v128): v128 {
  const at = values.from(index);
  const a = i16x8.narrow_i32x4_s(
    f64x2.le(v128.xor(at.pair(0), sign), bound),
    f64x2.le(v128.xor(at.pair(2), sign), bound),
  );
  const b = i16x8.narrow_i32x4_s(
    f64x2.le(v128.xor(at.pair(4), sign), bound),
    f64x2.le(v128.xor(at.pair(6), sign), bound),
  );
  const c = i16x8.narrow_i32x4_s(
    f64x2.le(v128.xor(at.pair(8), sign), bound),
    f64x2.le(v128.xor(at.pair(10), sign), bound),
  );
  const d = i16x8.narrow_i32x4_s(
    f64x2.le(v128.xor(at.pair(12), sign), bound),
    f64x2.le(v128.xor(at.pair(14), sign), bound),
  );
  return i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d));
}

@unmanaged
export class Track {
  /** −β */
  floor!: f64;
  /** No δ is below minus this. It is the running cost. */
  mostLoss!: f64;
  slots!: i32;
  savings!: Doubles;
  reach!: Doubles;
  /** δ as forecast. */
  seen!: Doubles;
  marks!: usize;
  spareSwitches!: Ints;

  static create(slots: i32, perfect: bool): Track {
    const track = changetype<Track>(allocate(offsetof<Track>()));
    track.slots = slots;
    track.savings = doubles(slots + 16);
    track.reach = doubles(slots + 16);
    track.seen = perfect ? track.savings : doubles(slots);
    track.marks = allocate(slots);
    track.spareSwitches = ints(slots + 1);
    return track;
  }

  mark(): void {
    const zero = f64x2.splat(0);
    const negate = f64x2.neg(zero);
    const floor = f64x2.splat(this.floor);
    const reach = this.reach;
    const savings = this.savings;
    for (let t = 0; t < this.slots; t += 16) {
      const atFloor = inline.always(atMostBytes(reach, t, floor, zero));
      const atCeiling = v128.andnot(inline.always(atMostBytes(reach, t, zero, negate)), atFloor);
      const noGain = inline.always(atMostBytes(savings, t, zero, zero));
      const noLoss = inline.always(atMostBytes(savings, t, zero, negate));
      const level = v128.or(
        v128.bitselect(i8x16.splat(AT_FLOOR as i8), i8x16.splat(OFF_FLOOR as i8), atFloor),
        v128.bitselect(i8x16.splat(AT_CEILING as i8), i8x16.splat(OFF_CEILING as i8), atCeiling),
      );
      const sign = v128.or(
        v128.andnot(i8x16.splat(GAINS as i8), noGain),
        v128.andnot(i8x16.splat(LOSES as i8), noLoss),
      );
      v128.store(this.marks + t, v128.or(level, sign));
    }
  }

  /** The first slot from `t` on with any of these marks, or `slots` if there is none. */
  @inline next(t: i32, marks: i32): i32 {
    const wanted = i8x16.splat(marks as i8);
    const slots = this.slots;
    while (t < slots) {
      const found = i8x16.bitmask(i8x16.gt_s(v128.and(v128.load(this.marks + t), wanted), i8x16.splat(0)));
      t += ctz(found | 0x10000);
      if (found !== 0) break;
    }
    return min(t, slots);
  }

  @inline has(t: i32, marks: i32): bool {
    return (load<u8>(this.marks + t) & marks) !== 0;
  }
}
