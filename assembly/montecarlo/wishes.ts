// What a strategy would have each general unit do in one slot, in 64 runs at once.

import { blockedSaving } from "../general/savings.js";
import { NO_END_IN_SIGHT } from "../general/wishes.js";
import { Job } from "../job.js";
import { isOut } from "../records/limits.js";
import { Adviser } from "../records/rule.js";
import { CEILING, FLOOR } from "../scan.js";
import { allocate, Doubles, doubles, Ints, ints } from "../target/arrays.js";
import { clamp } from "../target/numbers.js";
import { nextStates } from "./events.js";
import { ALL, lanesAtMost } from "./lanes.js";
import { Event, EVENT_BYTES, Machine, MAYBE, NO, YES } from "./machine.js";
import { Scanner } from "./scanner.js";

/** A list of kinds, unit by unit. A kind is a wish and the runs that have it. */
@unmanaged
export class LaneWishes {
  problem: Job;
  scanner: Scanner;
  event: Event;
  firstKinds: Ints;
  values: Ints;
  masks: usize;
  count: i32 = 0;
  /** The sum of the minimum outputs up to each unit. */
  minOutputs: Doubles;

  constructor(problem: Job, scanner: Scanner) {
    const most = problem.unitCount * (NO_END_IN_SIGHT + 1);
    this.problem = problem;
    this.scanner = scanner;
    this.event = changetype<Event>(allocate(EVENT_BYTES));
    this.firstKinds = ints(problem.unitCount);
    this.values = ints(most);
    this.masks = allocate(8 * most);
    this.minOutputs = doubles(problem.unitCount);
    for (let n = 0; n < problem.unitCount; n++)
      this.minOutputs[n] = (n > 0 ? this.minOutputs[n - 1] : 0) + problem.limits.units[n].minOutput;
  }

  @inline lanesOf(kind: i32): u64 {
    return load<u64>(this.masks + 8 * kind);
  }

  /** Units must be added in turn. The first empties the list. */
  addUnit(machine: Machine, t: i32, saving: f64): void {
    const n = machine.unit;
    const end = this.problem.slots - 1;
    if (n === 0) this.count = 0;
    this.firstKinds.set(n, this.count);
    this.decide(machine, t, saving, end);
    let open = machine.on;
    this.add(0, ALL & ~open);
    const last = min(t + min(this.problem.limits.units[n].warning, machine.rule.window), end);
    for (let k = t + 1; k <= last && open !== 0; k++) {
      if (this.surelyRuns(n, k)) continue;
      const ending = open & lanesAtMost(this.scanner.forecasts.savingsRow(n, k), blockedSaving(this.problem, n, k));
      this.add(k - t, ending);
      open &= ~ending;
    }
    this.add(NO_END_IN_SIGHT, open);
  }

  /** Whether every run's δ is above that of a blocked unit, which shows without working δ out. */
  private surelyRuns(n: i32, k: i32): bool {
    const problem = this.problem;
    const limits = problem.limits;
    const own = limits.units[n];
    if (!limits.dumpsHeat || isOut(own.outages, k)) return false;
    const noise = this.scanner.forecasts.errors.noise;
    let price =
      limits.exportLimit > 0 ? min(problem.measured.price[k], limits.exportPrice[k]) : problem.measured.price[k];
    if (this.scanner.forecasts.pricesVary) price += noise.lowest * noise.priceSpreads[k];
    const loss =
      (problem.unit(n).energyCost + own.fuelUse * limits.fuelPrice[k] - price) * own.minOutput * problem.slotHours;
    if (max(0 as f64, loss) >= 0.999 * problem.unit(n).startupCost || problem.heatPrice[k] < 0) return false;
    return this.minOutputs[n] <= this.scanner.forecasts.leastDemand(k) + limits.exportLimit;
  }

  private add(wish: i32, lanes: u64): void {
    if (lanes === 0) return;
    store<u64>(this.masks + 8 * this.count, lanes);
    this.values.set(this.count++, wish);
  }

  /** Only the measured values narrow the scans, since a general unit's δ need not rise with demand. */
  private decide(machine: Machine, t: i32, saving: f64, end: i32): void {
    const event = this.event;
    event.slot = t;
    const reach = machine.level + saving;
    const advises = machine.rule.adviser !== Adviser.never;
    machine.level = clamp(reach, machine.floor, 0);
    event.machine = machine;
    event.reach = reach;
    event.saving = saving;
    event.starts = advises && reach > machine.floor ? MAYBE : NO;
    event.stops = reach <= machine.floor ? YES : reach >= 0 ? NO : MAYBE;
    event.offLow = FLOOR as i8;
    event.offHigh = (saving <= 0 ? FLOOR : CEILING) as i8;
    event.onLow = (saving >= 0 ? CEILING : FLOOR) as i8;
    event.onHigh = CEILING as i8;
    machine.on = nextStates(this.scanner, event, end);
  }
}
