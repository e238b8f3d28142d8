// The import below which shaving does not pay: the fuel, wear and lost trades that it costs on every day of the period
// outweigh the chance that the period's peak stays so low. It is found on the last week, as if that went on.

import type { Block } from "../records/layout.js";
import { BATTERY } from "../records/limits.js";
import type { GeneralProblem, History } from "../records/problem.js";
import { type Doubles, doubles } from "../target/arrays.js";
import { clamp, max, min, quotient, sqrt, toInt } from "../target/numbers.js";
import { fillRow } from "../target/rows.js";
import { CapSearch, overlapping, searchedRoom } from "./caps.js";
import { Holding } from "./holding.js";

const DAYS_SEARCHED = 7;
const RENEWAL_DAYS = 7;
const REPEATS = 3;
const TRIALS = 5;
/**
 * The week is trusted to go on for only so many hours of a month, or of a year. One odd week would otherwise give up the
 * peak for good, while a cap that is too low can still be raised later.
 */
const TRUSTED_HOURS_OF_MONTH: f64 = 600;
const TRUSTED_HOURS_OF_YEAR: f64 = 2920;

export class CapFloors {
  readonly floors: Doubles;
  private readonly search: CapSearch;
  private readonly holding: Holding;
  private readonly lows: Doubles;
  /** The step at which they were found, counted from the first ever measured. */
  private foundAt: i32 = -1;

  constructor(problem: GeneralProblem, sketch: Block, stepsPerDay: i32, countsLater: bool) {
    this.floors = doubles(problem.limits.charges.length);
    this.lows = doubles(problem.limits.charges.length);
    this.search = new CapSearch(problem, sketch, DAYS_SEARCHED, stepsPerDay);
    this.holding = new Holding(problem, REPEATS * stepsPerDay);
    for (let c = 0; countsLater && c < this.floors.length; c++)
      this.search.laterPrices[c] = problem.limits.charges[c].laterPrice;
  }

  /** For the slot that has `known` steps measured, and is in `step`. They are renewed weekly, when a month begins, and more often at first. */
  update(history: History, known: i32, step: i32): void {
    const past = history.past as GeneralProblem;
    const stepsPerDay = history.stepsPerDay;
    const now = max(0, min(known, step));
    const age = now + history.dropped;
    const interval =
      age < stepsPerDay ? 1 : age < DAYS_SEARCHED * stepsPerDay ? stepsPerDay : RENEWAL_DAYS * stepsPerDay;
    let at = now - (age % interval);
    while (past.limits.months[at] !== past.limits.months[now]) at++;
    if (this.foundAt === at + history.dropped) return;
    this.foundAt = at + history.dropped;
    const days = min(DAYS_SEARCHED, quotient(at, stepsPerDay));
    fillRow(this.floors, 0, this.floors.length, 0);
    if (at > 0) this.find(history, days > 0 ? at - days * stepsPerDay : 0, at);
  }

  private find(history: History, from: i32, to: i32): void {
    const past = history.past as GeneralProblem;
    const search = this.search;
    const room = searchedRoom(past.limits);
    const battery = past.limits.stores[BATTERY];
    const isFirst = from + history.dropped === 0;
    search.begin(from, isFirst, to - from === DAYS_SEARCHED * history.stepsPerDay);
    for (let day = from; day < to; day += history.stepsPerDay) {
      this.holding.count = 0;
      // A cap must hold for such days in a row.
      for (let i = 0; i < REPEATS; i++) this.holding.addMeasured(past, day, min(to, day + history.stepsPerDay));
      fillRow(this.lows, 0, this.lows.length, 0);
      this.holding.raise(
        this.lows,
        isFirst && day === 0 ? clamp(battery.initialLevel - battery.reserve, 0, room) : room,
        room,
      );
      search.setLows(past, day, this.lows);
    }
    const floors = this.floors;
    const sampled = (to - from) * past.slotHours;
    // A day says less than a week, and an hour next to nothing.
    const trust = clamp(sqrt(sampled / (DAYS_SEARCHED * 24)), min(0.5, sampled / 24), 1);
    for (let c = 0; c < floors.length; c++) {
      const charge = past.limits.charges[c];
      const left = history.hoursLeft[to] + 730 * (charge.months - 1 - (past.limits.months[to] % charge.months));
      const hours = min(left, charge.months > 1 ? TRUSTED_HOURS_OF_YEAR : TRUSTED_HOURS_OF_MONTH);
      search.shares[c] = sampled / (hours * trust);
      search.partsLeft[c] = toInt(left / 24) + 1;
      floors[c] = search.raise(past, 1 << c, from, to, TRIALS);
    }
    const shared = overlapping(past.limits, -1, from, to);
    const floor = search.raise(past, shared, from, to, TRIALS);
    for (let c = 0; shared >> c !== 0; c++) if ((shared >> c) & 1) floors[c] = max(floors[c], floor);
  }
}
