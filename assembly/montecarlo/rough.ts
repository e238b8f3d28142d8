// Long scans in ticks. A run that has its answer stops adding, so no mask is needed at each step. A run that ends
// within the ticks' slack of a boundary is scanned again exactly, so no result depends on the rounding.

import { fillSavings } from "../paper/savings.js";
import { View } from "../records/problem.js";
import { CEILING, firstBoundary, FLOOR, startPays } from "../scan.js";
import { allocate, Doubles, doubles, Ints, ints } from "../target/arrays.js";
import { held } from "../target/lanes.js";
import { Forecasts } from "./forecasts.js";
import { LANES, packWords } from "./lanes.js";
import { Event } from "./machine.js";
import { Ticks } from "./ticks.js";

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
  floorFirst: u64 = 0;
  ceilingFirst: u64 = 0;
  /** The runs that the ticks cannot tell. */
  private doubtful: u64 = 0;
  ticks: Ticks;
  private forecasts: Forecasts;
  /** For each run: its level without a ceiling, and how low that may go before the floor is near. */
  private levels: Ints;
  private bounds: Ints;
  /** One run's window: its residual and heat, a view of them by slot, and its δ. */
  private demand: Doubles;
  private view: View;
  private seen: Doubles;

  constructor(forecasts: Forecasts) {
    this.ticks = new Ticks(forecasts);
    this.forecasts = forecasts;
    this.levels = ints(LANES);
    this.bounds = ints(LANES);
    this.view = changetype<View>(allocate(offsetof<View>()));
    this.seen = doubles(forecasts.wrap + 2);
    this.demand = doubles(2 * (forecasts.wrap + 2));
  }

  /** Whether the level is far enough from the floor for ticks to be of use. */
  suits(event: Event, level: f64): bool {
    return this.ticks.of(min(level, 0) - event.machine.floor) > 3 * this.ticks.slack;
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
    for (let runs = lanes & ~(open | this.floorFirst | this.ceilingFirst); runs !== 0; runs &= runs - 1) {
      this.seeExactly(event, runs, last);
      const boundary = firstBoundary(level, event.machine.floor, this.seen, 1, last - event.slot);
      if (boundary === FLOOR) this.floorFirst |= runs & -runs;
      if (boundary === CEILING) this.ceilingFirst |= runs & -runs;
    }
  }

  /** The runs, of `lanes`, that pass CHASEpp's test. The ceiling must come first in all of them. */
  startPays(event: Event, lanes: u64, last: i32): u64 {
    const ticks = this.ticks;
    const slack = ticks.slack;
    const levels = this.levels;
    const bounds = this.bounds;
    const n = event.machine.unit;
    const reach = ticks.of(event.reach);
    const fall = ticks.of(event.machine.floor) + slack;
    const drop = held(i32x4.splat(fall));
    let open = lanes;
    fillWords(levels, reach);
    fillWords(bounds, max(reach, 0) + fall);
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
    const machine = event.machine;
    const atFloor = lanes & ~open;
    const before = reach - ticks.of(event.saving);
    this.doubtful = atFloor === 0 ? 0 : atFloor & this.lanesNearBound(2 * slack);
    let starts = this.surelyAbove(atFloor, before) | this.surelyAbove(open, before + ticks.of(machine.rule.threshold));
    starts &= ~this.doubtful;
    for (let runs = this.doubtful; runs !== 0; runs &= runs - 1) {
      this.seeExactly(event, runs, last);
      if (startPays(machine.rule.threshold, event.reach, event.saving, machine.floor, this.seen, 0, last - event.slot))
        starts |= runs & -runs;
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
  private surelyAbove(lanes: u64, value: i32): u64 {
    const may: u64 = lanes === 0 ? 0 : lanes & lanesAbove(this.levels, value - this.ticks.slack);
    const sure: u64 = may === 0 ? 0 : may & lanesAbove(this.levels, value + this.ticks.slack);
    this.doubtful |= may & ~sure;
    return sure;
  }

  /** Fills `seen` for the first of these runs. */
  private seeExactly(event: Event, runs: u64, last: i32): void {
    const forecasts = this.forecasts;
    const problem = forecasts.problem;
    const from = event.slot + 1;
    const view = this.view;
    view.price = problem.measured.price;
    view.residual = this.demand.from(-from);
    view.heat = view.residual.from(forecasts.wrap + 2);
    for (let k = from; k <= last; k++) {
      const demand = forecasts.demandRows(k).from(ctz(runs) as i32);
      view.residual[k] = demand[0];
      view.heat[k] = demand[LANES];
    }
    fillSavings(problem, problem.unit(event.machine.unit), view, from, last - event.slot, this.seen.from(1));
  }
}
