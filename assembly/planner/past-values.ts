// What each past step's states turned out to be worth, and the caps that would have been best. Both depend on the
// measured past alone, and on no more of it than a controller keeps. Steps are numbered from the first ever measured.

import { DAYS_COMPARED } from "../adaptive/similar-days.js";
import { PLANNED } from "../general/meter.js";
import { Slot } from "../general/slot.js";
import { Layout } from "../records/layout.js";
import { GeneralProblem, History } from "../records/problem.js";
import { type Doubles, doubles, type Ints, ints } from "../target/arrays.js";
import { max, min, quotient } from "../target/numbers.js";
import { CapSearch } from "./caps.js";
import { bestPlace, Horizon } from "./horizon.js";

/** Each pass goes back so many days, and there are so many in a day. */
const PASS_DAYS = 2;
const PASSES_A_DAY = 3;
/** Caps are those of so many days, are renewed this often, and take so many trials. */
const CAP_DAYS = 7;
const CAP_RENEWAL_DAYS = 4;
const CAP_TRIALS = 8;
/**
 * What a higher cap gained in those days is taken to go on for only so many hours of a month, or of a year. One odd
 * week would otherwise give up the peak for good, while a cap that is too low can still be raised later.
 */
const TRUSTED_HOURS_OF_MONTH: f64 = 510;
const TRUSTED_HOURS_OF_YEAR: f64 = 2920;

export class PastValues {
  /** The step before which the last pass ended. */
  reached: i32 = 0;
  private readonly interval: i32;
  private readonly passSteps: i32;
  private readonly keptSteps: i32;
  /** A buffer of values for each block. */
  private readonly values: Doubles[] = [];
  private readonly endings: Doubles[] = [];
  private readonly horizon: Horizon;
  private readonly slot: Slot;
  private readonly search: CapSearch;
  /** The last two sets of caps, and the renewals that they are from. */
  private readonly caps: Doubles;
  private readonly renewals: Ints = ints(2);

  constructor(problem: GeneralProblem, layout: Layout, stepsPerDay: i32, steps: i32) {
    const interval = max(1, quotient(stepsPerDay, PASSES_A_DAY));
    const passSteps = PASS_DAYS * stepsPerDay;
    this.interval = interval;
    this.passSteps = passSteps;
    this.keptSteps = min(steps, (DAYS_COMPARED + PASS_DAYS) * stepsPerDay) + 1;
    this.horizon = new Horizon(problem, layout, min(steps, passSteps) + 1, PLANNED);
    this.slot = new Slot(problem);
    this.search = new CapSearch(problem, layout.sketch, 1, PLANNED);
    this.caps = doubles(2 * problem.limits.charges.length);
    for (let b = 0; b < layout.blocks.length; b++) {
      const size = this.horizon.backwards[b].size;
      this.endings.push(doubles(size));
      for (let i = 0; i < this.keptSteps; i++) this.values.push(doubles(size));
    }
    this.forget();
  }

  forget(): void {
    this.reached = 0;
    this.renewals[0] = -1;
    this.renewals[1] = -1;
  }

  /** The past is looked at afresh whenever a unit is lost for long, or comes back. Returns whether it is. */
  setAbsent(n: i32, absent: i32): bool {
    if (this.search.absent[n] === absent) return false;
    this.search.absent[n] = absent;
    this.forget();
    return true;
  }

  isAbsent(n: i32): bool {
    return this.search.absent[n] !== 0;
  }

  valuesAt(b: i32, step: i32): Doubles {
    return this.values[b * this.keptSteps + (step % this.keptSteps)];
  }

  /** Makes the passes that are due once the steps before `known` are measured. */
  catchUp(history: History, known: i32): void {
    const interval = this.interval;
    const oldest = known - DAYS_COMPARED * history.stepsPerDay;
    for (let end = max(this.reached, oldest - (oldest % interval)) + interval; end <= known; end += interval)
      this.pass(history, end);
  }

  /** Fills `caps` with those in force in this step. */
  capsAt(history: History, step: i32, caps: Doubles): void {
    const charges = (history.past as GeneralProblem).limits.charges.length;
    if (charges === 0) return;
    const renewal = quotient(step, CAP_RENEWAL_DAYS * history.stepsPerDay);
    const at = (renewal & 1) * charges;
    if (this.renewals[renewal & 1] !== renewal) {
      this.renewals[renewal & 1] = renewal;
      this.searchCaps(history, renewal * CAP_RENEWAL_DAYS * history.stepsPerDay);
      for (let c = 0; c < charges; c++) this.caps[at + c] = this.search.caps[c];
    }
    for (let c = 0; c < charges; c++) caps[c] = this.caps[at + c];
  }

  private searchCaps(history: History, end: i32): void {
    const past = history.past as GeneralProblem;
    const to = end - history.dropped;
    const from = max(0, to - CAP_DAYS * history.stepsPerDay);
    for (let c = 0; c < past.limits.charges.length; c++) this.search.bracket(past, c, from, to, 0);
    for (let c = 0; c < past.limits.charges.length; c++) {
      const charge = past.limits.charges[c];
      const hours = charge.months > 1 ? TRUSTED_HOURS_OF_YEAR : TRUSTED_HOURS_OF_MONTH;
      const share = min(1, ((to - from) * past.slotHours) / hours);
      this.search.search(past, c, from, to, 0, charge.price * share, CAP_TRIALS);
    }
  }

  private pass(history: History, end: i32): void {
    const past = history.past as GeneralProblem;
    const horizon = this.horizon;
    const first = max(0, end - this.passSteps);
    horizon.begin(first);
    for (let step = first; step < end; step++) {
      this.slot.read(past, past.measured, step - history.dropped);
      this.capsAt(history, step, this.slot.caps);
      horizon.add(past, this.slot, 1, true);
    }
    for (let b = 0; b < horizon.backwards.length; b++) {
      const backward = horizon.backwards[b];
      for (let i = 0; i < horizon.count; i++) {
        const stage = horizon.stage(b, i);
        stage.values = this.valuesAt(b, first + i);
        for (let k = 0; k < backward.block.kinds.length; k++) {
          const kind = backward.block.kinds[k];
          stage.most[k] = this.search.absent[kind.members[0]] ? 0 : kind.count;
        }
      }
      horizon.solve(past, b, 0, this.endings[b]);
      if (b + 1 === horizon.backwards.length) break;
      horizon.forwards[b].state = bestPlace(horizon.stage(b, 0).values, backward.size);
      horizon.walk(past, b, 0, horizon.count, this.endings[b]);
    }
    this.reached = end;
  }
}
