// The scans of ../scan.ts for 64 runs at once. Each step of the window adds a row and yields two masks; the logic is
// then plain bit arithmetic, and stops as soon as every run has its answer.

import { Doubles, doubles } from "../target/arrays.js";
import { held } from "../target/lanes.js";
import { Forecasts } from "./forecasts.js";
import { addLanes, ALL, fillLanes, LANES, lanesAtLeast, packBits } from "./lanes.js";
import { Event } from "./machine.js";
import { LEAST_ROUGH_WINDOW, RoughScanner } from "./rough.js";
import { fitsTicks } from "./ticks.js";

@unmanaged
export class Scanner {
  /** The runs whose level is at a boundary after the last step. */
  atFloor: u64 = 0;
  atCeiling: u64 = 0;
  /** The answer of `firstBoundary`. */
  floorFirst: u64 = 0;
  ceilingFirst: u64 = 0;
  forecasts: Forecasts;
  levels: Doubles;
  sums: Doubles;
  /** The last slot in `sums`. */
  summed: i32 = 0;
  /** Only for the paper's plants with a long window, and prices that are seen as they are. */
  rough: RoughScanner | null;

  constructor(forecasts: Forecasts) {
    this.forecasts = forecasts;
    this.levels = doubles(LANES);
    this.sums = doubles(LANES);
    const isLong = !forecasts.general && forecasts.problem.longestWindow() >= LEAST_ROUGH_WINDOW;
    this.rough = isLong && !forecasts.pricesVary && fitsTicks(forecasts.problem) ? new RoughScanner(forecasts) : null;
  }

  startBlock(firstRun: i32): void {
    this.forecasts.startBlock(firstRun);
    if (this.rough) changetype<RoughScanner>(this.rough).ticks.startBlock();
  }

  firstBoundary(event: Event, lanes: u64, level: f64, last: i32): void {
    const rough = this.rough;
    if (!rough || level >= 0 || !rough.suits(event, level)) return this.walk(event, lanes, level, last);
    rough.firstBoundary(event, lanes, level, last);
    this.floorFirst = rough.floorFirst;
    this.ceilingFirst = rough.ceilingFirst;
  }

  /** As `firstBoundary`, and the runs that touch neither are left with their last level in `levels`. */
  walk(event: Event, lanes: u64, level: f64, last: i32): void {
    const floor = event.machine.floor;
    let floorFirst: u64 = level <= floor ? lanes : 0;
    let ceilingFirst: u64 = level > floor && level >= 0 ? lanes : 0;
    let open = lanes & ~(floorFirst | ceilingFirst);
    fillLanes(this.levels, level);
    for (let k = event.slot + 1; k <= last && open !== 0; k++) {
      this.step(this.forecasts.savingsRow(event.machine.unit, k), floor);
      floorFirst |= open & this.atFloor;
      ceilingFirst |= open & this.atCeiling;
      open &= ~(this.atFloor | this.atCeiling);
    }
    this.floorFirst = floorFirst;
    this.ceilingFirst = ceilingFirst;
  }

  /** The runs, of `lanes`, in which CHASEpp starts. The same walk sets `floorFirst` for `others`. Δ(t) must be above the floor. */
  thresholdStarts(event: Event, lanes: u64, others: u64, last: i32): u64 {
    const rough = this.rough;
    if (rough && rough.suits(event, event.reach)) {
      this.firstBoundary(event, lanes | others, event.reach, last);
      lanes &= this.ceilingFirst;
      return lanes === 0 ? 0 : rough.startPays(event, lanes, last);
    }
    let ceilingSeen: u64 = event.reach >= 0 ? ALL : 0;
    let floorFirst: u64 = 0;
    let starts: u64 = 0;
    let open = lanes;
    others = (lanes | others) & ~ceilingSeen;
    fillLanes(this.levels, event.reach);
    this.summed = -1;
    for (let k = event.slot + 1; k <= last && (open | others) !== 0; k++) {
      this.step(this.forecasts.savingsRow(event.machine.unit, k), event.machine.floor);
      const ending = open & ceilingSeen & this.atFloor;
      if (ending !== 0) starts |= ending & this.sumsAtLeast(event, k, 0);
      floorFirst |= others & this.atFloor;
      open &= ~this.atFloor;
      others &= ~(this.atFloor | this.atCeiling);
      ceilingSeen |= this.atCeiling;
    }
    this.floorFirst = floorFirst;
    open &= ceilingSeen;
    return open === 0 ? starts : starts | (open & this.sumsAtLeast(event, last, event.machine.rule.threshold));
  }

  private sumsAtLeast(event: Event, last: i32, value: f64): u64 {
    if (this.summed < 0) fillLanes(this.sums, event.saving);
    for (let k = max(this.summed, event.slot) + 1; k <= last; k++)
      addLanes(this.sums, this.forecasts.savingsRow(event.machine.unit, k));
    this.summed = last;
    return lanesAtLeast(this.sums, value);
  }

  private step(savings: Doubles, floor: f64): void {
    const low = held(f64x2.splat(floor));
    const zero = f64x2.splat(0);
    const levels = this.levels;
    let atFloor: u64 = 0;
    let atCeiling: u64 = 0;
    for (let i = LANES - 8; i >= 0; i -= 8) {
      const level = levels.from(i);
      const saving = savings.from(i);
      const a = f64x2.add(f64x2.pmin(level.pair(0), zero), saving.pair(0));
      const b = f64x2.add(f64x2.pmin(level.pair(2), zero), saving.pair(2));
      const c = f64x2.add(f64x2.pmin(level.pair(4), zero), saving.pair(4));
      const d = f64x2.add(f64x2.pmin(level.pair(6), zero), saving.pair(6));
      level.setPair(0, a);
      level.setPair(2, b);
      level.setPair(4, c);
      level.setPair(6, d);
      atFloor =
        (atFloor << 8) |
        inline.always(packBits(f64x2.le(a, low), f64x2.le(b, low), f64x2.le(c, low), f64x2.le(d, low)));
      atCeiling =
        (atCeiling << 8) |
        inline.always(packBits(f64x2.ge(a, zero), f64x2.ge(b, zero), f64x2.ge(c, zero), f64x2.ge(d, zero)));
    }
    this.atFloor = atFloor;
    this.atCeiling = atCeiling;
  }
}
