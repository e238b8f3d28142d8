import type { Layout } from "../../../model/records/layout.js";
import { DAYS_COMPARED, type GeneralProblem, type History } from "../../../model/records/problem.js";
import { PLANNED } from "../general/meter.js";
import { Slot } from "../general/slot.js";
import { quotient } from "../savings.js";
import { CapSearch } from "./caps.js";
// What each past step's states turned out to be worth, and the caps that would have been best. Both depend on the
// measured past alone, and on no more of it than a controller keeps. Steps are numbered from the first ever measured.
import { bestPlace, Stretch } from "./stretch.js";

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
const TRUSTED_HOURS_OF_MONTH = 510;
const TRUSTED_HOURS_OF_YEAR = 2920;

export class Hindsight {
  /** The step before which the last pass ended. */
  reached = 0;
  readonly #interval: number;
  readonly #passSteps: number;
  readonly #keptSteps: number;
  /** A ring of values for each block. */
  readonly #values: Float64Array[] = [];
  readonly #endings: Float64Array[] = [];
  readonly #stretch: Stretch;
  readonly #slot: Slot;
  readonly #search: CapSearch;
  /** The last two sets of caps, and the renewals that they are from. */
  readonly #caps: Float64Array;
  readonly #renewals = new Int32Array(2);

  constructor(problem: GeneralProblem, layout: Layout, stepsPerDay: number, steps: number) {
    const interval = Math.max(1, quotient(stepsPerDay, PASSES_A_DAY));
    const passSteps = PASS_DAYS * stepsPerDay;
    this.#interval = interval;
    this.#passSteps = passSteps;
    this.#keptSteps = Math.min(steps, (DAYS_COMPARED + PASS_DAYS) * stepsPerDay) + 1;
    this.#stretch = new Stretch(problem, layout, Math.min(steps, passSteps) + 1, PLANNED);
    this.#slot = new Slot(problem);
    this.#search = new CapSearch(problem, layout.sketch, 1, PLANNED);
    this.#caps = new Float64Array(2 * problem.limits.charges.length);
    for (let b = 0; b < layout.blocks.length; b++) {
      const size = this.#stretch.backwards[b].size;
      this.#endings.push(new Float64Array(size));
      for (let i = 0; i < this.#keptSteps; i++) this.#values.push(new Float64Array(size));
    }
    this.forget();
  }

  forget(): void {
    this.reached = 0;
    this.#renewals[0] = -1;
    this.#renewals[1] = -1;
  }

  /** The past is looked at afresh whenever a unit is lost for long, or comes back. Returns whether it is. */
  setAbsent(n: number, absent: number): boolean {
    if (this.#search.absent[n] === absent) return false;
    this.#search.absent[n] = absent;
    this.forget();
    return true;
  }

  isAbsent(n: number): boolean {
    return this.#search.absent[n] !== 0;
  }

  valuesAt(b: number, step: number): Float64Array {
    return this.#values[b * this.#keptSteps + (step % this.#keptSteps)];
  }

  /** Makes the passes that are due once the steps before `known` are measured. */
  catchUp(history: History<GeneralProblem>, known: number): void {
    const interval = this.#interval;
    const oldest = known - DAYS_COMPARED * history.stepsPerDay;
    for (let end = Math.max(this.reached, oldest - (oldest % interval)) + interval; end <= known; end += interval)
      this.#pass(history, end);
  }

  /** Fills `caps` with those in force in this step. */
  capsAt(history: History<GeneralProblem>, step: number, caps: Float64Array): void {
    const charges = history.past.limits.charges.length;
    if (charges === 0) return;
    const renewal = quotient(step, CAP_RENEWAL_DAYS * history.stepsPerDay);
    const at = (renewal & 1) * charges;
    if (this.#renewals[renewal & 1] !== renewal) {
      this.#renewals[renewal & 1] = renewal;
      this.#searchCaps(history, renewal * CAP_RENEWAL_DAYS * history.stepsPerDay);
      for (let c = 0; c < charges; c++) this.#caps[at + c] = this.#search.caps[c];
    }
    for (let c = 0; c < charges; c++) caps[c] = this.#caps[at + c];
  }

  #searchCaps(history: History<GeneralProblem>, end: number): void {
    const past = history.past;
    const to = end - history.dropped;
    const from = Math.max(0, to - CAP_DAYS * history.stepsPerDay);
    for (let c = 0; c < past.limits.charges.length; c++) this.#search.bracket(past, c, from, to, 0);
    for (let c = 0; c < past.limits.charges.length; c++) {
      const charge = past.limits.charges[c];
      const hours = charge.months > 1 ? TRUSTED_HOURS_OF_YEAR : TRUSTED_HOURS_OF_MONTH;
      const share = Math.min(1, ((to - from) * past.slotHours) / hours);
      this.#search.search(past, c, from, to, 0, charge.price * share, CAP_TRIALS);
    }
  }

  #pass(history: History<GeneralProblem>, end: number): void {
    const past = history.past;
    const stretch = this.#stretch;
    const first = Math.max(0, end - this.#passSteps);
    stretch.begin(first);
    for (let step = first; step < end; step++) {
      this.#slot.read(past, past.measured, step - history.dropped);
      this.capsAt(history, step, this.#slot.caps);
      stretch.add(past, this.#slot, 1, true);
    }
    for (let b = 0; b < stretch.backwards.length; b++) {
      const backward = stretch.backwards[b];
      for (let i = 0; i < stretch.count; i++) {
        const stage = stretch.stage(b, i);
        stage.values = this.valuesAt(b, first + i);
        for (let k = 0; k < backward.block.kinds.length; k++) {
          const kind = backward.block.kinds[k];
          stage.most[k] = this.#search.absent[kind.members[0]] ? 0 : kind.count;
        }
      }
      stretch.solve(past, b, 0, this.#endings[b]);
      if (b + 1 === stretch.backwards.length) break;
      stretch.forwards[b].state = bestPlace(stretch.stage(b, 0).values, backward.size);
      stretch.walk(past, b, 0, stretch.count, this.#endings[b]);
    }
    this.reached = end;
  }
}
