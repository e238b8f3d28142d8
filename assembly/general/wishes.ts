// What a strategy would have each general unit do in one slot, in 64 runs at once.
import { allocate, clamp, Doubles, Ints } from "../memory";
import { nextStates } from "../montecarlo/events";
import { ALL, lanesAtMost } from "../montecarlo/lanes";
import { Event, EVENT_BYTES, Machine, MAYBE, NO, YES } from "../montecarlo/machine";
import { Scanner } from "../montecarlo/scanner";
import { NEVER, Problem, Rule } from "../problem";
import { CEILING, FLOOR } from "../scan";
import { isOut, slotsToOutage } from "./limits";
import { Operator } from "./operator";
import { blockedSaving } from "./savings";

/** A wish is 0 for off. For on, it is the slots until the forecast shows that the unit cannot run, or this. */
export const NO_END_IN_SIGHT = 255;

/** Readies the operator for a unit's slot `t`. */
export function tellWish(operator: Operator, n: i32, rule: Rule, wish: i32, t: i32): void {
  const toOutage =
    rule.adviser === NEVER && !rule.guarded ? 0 : slotsToOutage(operator.problem.limits.unit(n).outages, t);
  operator.wish[n] = wish;
  operator.slotsLeft[n] = wish > 0 && wish < NO_END_IN_SIGHT ? min(toOutage, wish) : toOutage;
}

/** A list of kinds, unit by unit. A kind is a wish and the runs that have it. */
@unmanaged
export class Wishes {
  problem: Problem;
  scanner: Scanner;
  event: Event;
  firstKinds: Ints;
  values: Ints;
  masks: usize;
  count: i32;
  /** The sum of the minimum outputs up to each unit. */
  minOutputs: Doubles;

  constructor(problem: Problem, scanner: Scanner) {
    const most = problem.unitCount * (NO_END_IN_SIGHT + 1);
    this.problem = problem;
    this.scanner = scanner;
    this.event = changetype<Event>(allocate(EVENT_BYTES));
    this.firstKinds = Ints.create(problem.unitCount);
    this.values = Ints.create(most);
    this.masks = allocate(8 * most);
    this.minOutputs = Doubles.create(problem.unitCount);
    for (let n = 0; n < problem.unitCount; n++)
      this.minOutputs[n] = (n > 0 ? this.minOutputs[n - 1] : 0) + problem.limits.unit(n).minOutput;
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
    const last = min(t + min(this.problem.limits.unit(n).warning, machine.rule.window), end);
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
    const own = limits.unit(n);
    if (!limits.dumpsHeat || isOut(own.outages, k)) return false;
    const price =
      limits.exportLimit > 0 ? min(problem.measured.price[k], limits.exportPrice[k]) : problem.measured.price[k];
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
    const advises = machine.rule.adviser !== NEVER;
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
