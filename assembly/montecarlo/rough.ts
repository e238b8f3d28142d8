// Long scans in ticks. A run that has its answer stops adding, so no mask is needed at each step. A run that ends
// within the ticks' slack of a boundary is scanned again exactly, so no result depends on the rounding.
import { allocate, Doubles, Ints, held } from "../memory";
import { View } from "../problem";
import { fillSavings } from "../savings";
import { CEILING, firstBoundary, FLOOR, startPays } from "../scan";
import { Forecasts } from "./forecasts";
import { LANES, packWords } from "./lanes";
import { Event } from "./machine";
import { Ticks } from "./ticks";

/** Shorter windows do not repay the rounding. */
export const LEAST_ROUGH_WINDOW = 8;
/** The slots added in one pass over the runs. */
const STRIDE = 4;

function fillWords(row: Ints, value: i32): void {
  for (let i = 0; i < LANES; i += 4) row.setQuad(i, i32x4.splat(value));
}

function lanesAbove(row: Ints, value: i32): u64 {
  const bound = held(i32x4.splat(value));
  let mask: u64 = 0;
  for (let i = LANES - 16; i >= 0; i -= 16) {
    const at = row.from(i);
    const a = i32x4.gt_s(at.quad(0), bound);
    const b = i32x4.gt_s(at.quad(4), bound);
    const c = i32x4.gt_s(at.quad(8), bound);
    const d = i32x4.gt_s(at.quad(12), bound);
    mask = (mask << 16) | inline.always(packWords(a, b, c, d));
  }
  return mask;
}

/** The first lane of each vector that holds one of these. */
function vectorsOf(lanes: u64): u64 {
  lanes |= lanes >> 2;
  return (lanes | (lanes >> 1)) & (u64.MAX_VALUE / 15);
}

/** Adds the saving in the lanes that are above the bound. */
function addAbove(level: v128, bound: v128, saving: v128): v128 {
  return i32x4.add(level, v128.and(saving, i32x4.gt_s(level, bound)));
}

@unmanaged
export class RoughScanner {
  floorFirst: u64;
  ceilingFirst: u64;
  /** The runs that the ticks cannot tell. */
  private doubtful: u64;
  ticks: Ticks;
  private forecasts: Forecasts;
  /** For each run: its level without a ceiling, and how low that may go before the floor is near. */
  private levels: Ints;
  private bounds: Ints;
  /** One run's window, from its second slot. */
  private view: View;
  private seen: Doubles;

  constructor(forecasts: Forecasts) {
    this.ticks = new Ticks(forecasts);
    this.forecasts = forecasts;
    this.levels = Ints.create(LANES);
    this.bounds = Ints.create(LANES);
    this.view = changetype<View>(allocate(offsetof<View>()));
    this.seen = Doubles.create(3 * (forecasts.wrap + 2));
  }

  /** Whether the level is far enough from the floor for ticks to be of use. */
  suits(event: Event, level: f64): bool {
    return this.ticks.of(min(level, 0) - event.machine.floor) > 4 * this.ticks.slack;
  }

  firstBoundary(event: Event, lanes: u64, level: f64, last: i32): void {
    const ticks = this.ticks;
    const levels = this.levels;
    const n = event.machine.unit;
    // Levels are shifted so that one near the ceiling overflows. A single comparison then stops a run at both ends.
    const ceiling = i32.MIN_VALUE + ticks.slack;
    const floor = ceiling + ticks.of(event.machine.floor);
    const bound = held(i32x4.splat(floor + ticks.slack));
    let open = lanes;
    let k = event.slot + 1;
    fillWords(levels, ceiling + ticks.of(level));
    do {
      const a = ticks.row(n, k, last);
      const b = ticks.row(n, k + 1, last);
      const c = ticks.row(n, k + 2, last);
      const d = ticks.row(n, k + 3, last);
      let going: u64 = 0;
      for (let vectors = vectorsOf(open); vectors !== 0; vectors &= vectors - 1) {
        const i = ctz(vectors) as i32;
        let at = addAbove(addAbove(levels.quad(i), bound, a.quad(i)), bound, b.quad(i));
        at = addAbove(addAbove(at, bound, c.quad(i)), bound, d.quad(i));
        levels.setQuad(i, at);
        going |= (i32x4.bitmask(i32x4.gt_s(at, bound)) as u64) << i;
      }
      open &= going;
    } while ((k += STRIDE) <= last && open !== 0);
    const belowCeiling = lanesAbove(levels, -1);
    this.floorFirst = lanes & belowCeiling & ~lanesAbove(levels, floor - ticks.slack);
    this.ceilingFirst = lanes & ~belowCeiling & lanesAbove(levels, ceiling + ticks.slack);
    for (let runs = lanes & ~(open | this.floorFirst | this.ceilingFirst); runs !== 0; runs &= runs - 1)
      this.scanExactly(event, runs & -runs, level, last);
  }

  thresholdStarts(event: Event, lanes: u64, others: u64, last: i32): u64 {
    const ticks = this.ticks;
    const slack = ticks.slack;
    const levels = this.levels;
    const bounds = this.bounds;
    const n = event.machine.unit;
    const reach = ticks.of(event.reach);
    // A peak is counted from just under the ceiling, so that a near miss shows. That costs the floor a second slack.
    const fall = ticks.of(event.machine.floor) + 2 * slack;
    const drop = held(i32x4.splat(fall));
    const asked = lanes | others;
    let open = asked;
    fillWords(levels, reach);
    fillWords(bounds, max(reach, -slack) + fall);
    for (let k = event.slot + 1; k <= last && open !== 0; k += STRIDE) {
      const a = ticks.row(n, k, last);
      const b = ticks.row(n, k + 1, last);
      const c = ticks.row(n, k + 2, last);
      const d = ticks.row(n, k + 3, last);
      let going: u64 = 0;
      for (let vectors = vectorsOf(open); vectors !== 0; vectors &= vectors - 1) {
        const i = ctz(vectors) as i32;
        let bound = bounds.quad(i);
        // A new peak is above any bound, so the bound may lag a slot, which shortens the chain of operations.
        const first = addAbove(levels.quad(i), bound, a.quad(i));
        const second = addAbove(first, bound, b.quad(i));
        bound = i32x4.max_s(bound, i32x4.add(first, drop));
        const third = addAbove(second, bound, c.quad(i));
        bound = i32x4.max_s(bound, i32x4.add(second, drop));
        const fourth = addAbove(third, bound, d.quad(i));
        bound = i32x4.max_s(bound, i32x4.add(i32x4.max_s(third, fourth), drop));
        going |= (i32x4.bitmask(i32x4.gt_s(fourth, bound)) as u64) << i;
        levels.setQuad(i, fourth);
        bounds.setQuad(i, bound);
      }
      open &= going;
    }
    const atFloor = asked & ~open;
    this.doubtful = atFloor === 0 ? 0 : atFloor & this.lanesNearBound(3 * slack);
    const ceilingSeen = this.surelyAbove(asked, bounds, fall);
    const before = reach - ticks.of(event.saving);
    let starts =
      this.surelyAbove(lanes & ceilingSeen & atFloor, levels, before) |
      this.surelyAbove(lanes & ceilingSeen & open, levels, before + ticks.of(event.machine.rule.threshold));
    starts &= ~this.doubtful;
    this.floorFirst = atFloor & ~ceilingSeen & ~this.doubtful;
    for (let runs = this.doubtful; runs !== 0; runs &= runs - 1) {
      const machine = event.machine;
      if (this.scanExactly(event, runs & -runs, event.reach, last) !== CEILING) continue;
      if (
        startPays(
          machine.rule.threshold,
          event.reach,
          event.saving,
          machine.floor,
          this.seen,
          -1,
          last - event.slot - 1,
        )
      )
        starts |= runs & -runs & lanes;
    }
    return starts;
  }

  private lanesNearBound(distance: i32): u64 {
    let mask: u64 = 0;
    for (let i = LANES - 4; i >= 0; i -= 4) {
      const above = i32x4.sub(this.levels.quad(i), this.bounds.quad(i));
      mask = (mask << 4) | (i32x4.bitmask(i32x4.gt_s(above, i32x4.splat(-distance))) as u64);
    }
    return mask;
  }

  /** Those of `lanes` that are too near the value to tell are added to `doubtful`. */
  private surelyAbove(lanes: u64, row: Ints, value: i32): u64 {
    const may: u64 = lanes === 0 ? 0 : lanes & lanesAbove(row, value - this.ticks.slack);
    const sure: u64 = may === 0 ? 0 : may & lanesAbove(row, value + this.ticks.slack);
    this.doubtful |= may & ~sure;
    return sure;
  }

  /** Fills `seen` for the one run in `lane`, and notes and returns its first boundary. */
  private scanExactly(event: Event, lane: u64, level: f64, last: i32): i32 {
    const forecasts = this.forecasts;
    const from = event.slot + 1;
    const view = this.view;
    view.price = forecasts.problem.measured.price;
    view.residual = this.seen.from(forecasts.wrap + 2 - from);
    view.heat = view.residual.from(forecasts.wrap + 2);
    for (let k = from; k <= last; k++) {
      const demand = forecasts.demandRows(k).from(ctz(lane) as i32);
      view.residual[k] = demand[0];
      view.heat[k] = demand[LANES];
    }
    fillSavings(
      forecasts.problem,
      forecasts.problem.unit(event.machine.unit),
      view,
      from,
      last - event.slot,
      this.seen,
    );
    const boundary = firstBoundary(level, event.machine.floor, this.seen, 0, last - from);
    if (boundary === FLOOR) this.floorFirst |= lane;
    if (boundary === CEILING) this.ceilingFirst |= lane;
    return boundary;
  }
}
