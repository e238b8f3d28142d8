// D̂, as src/kernels/ts/adaptive/experience.ts explains it. Lanes are two neighbouring days.
//
// δ is held in a table with a row for each step of the day. Along a row the days run backwards, so that the same step
// on the days before it follows it in memory. Days before the history are 0.
import { clampPair, Doubles } from "../memory";
import { Problem } from "../problem";
import { fillSavings } from "../savings";
import { DAYS_COMPARED, FADING, LEAD_KEPT, LEAD_LASTING, STEPS_COMPARED, weightOf } from "./similar-days";

const NEAR: f64 = 0.02;
/** Days of margin at each end of a row. */
const MARGIN = DAYS_COMPARED + STEPS_COMPARED + 4;

@unmanaged
export class Experience {
  startupCost: f64;
  /** The last two estimates, since the slots of one step ask for the same: one for an even `ahead`, one for an odd. */
  estimates: Doubles = Doubles.create(2);
  asked: Doubles = Doubles.create(2);
  problem: Problem;
  stepsPerDay: i32;
  rowLength: i32;
  savings: Doubles;
  table: Doubles;
  leadLeft: Doubles = Doubles.create(24 * (DAYS_COMPARED + 2));
  // For each day ago.
  distance: Doubles = Doubles.create(DAYS_COMPARED + 2);
  lasting: Doubles = Doubles.create(DAYS_COMPARED + 2);
  passing: Doubles = Doubles.create(DAYS_COMPARED + 2);
  worths: Doubles = Doubles.create(DAYS_COMPARED + 2);

  constructor(problem: Problem) {
    const steps = problem.history.past.slots;
    const stepsPerDay = problem.history.stepsPerDay;
    const rowLength = steps / stepsPerDay + 2 * MARGIN;
    this.problem = problem;
    this.stepsPerDay = stepsPerDay;
    this.rowLength = rowLength;
    this.savings = Doubles.create(steps);
    this.table = Doubles.create(rowLength * stepsPerDay);
    let left: f64 = 1;
    for (let k = 0; k < 24 * (DAYS_COMPARED + 2); k++, left *= LEAD_KEPT) this.leadLeft.set(k, left);
  }

  /** Turns to unit `n`. */
  open(n: i32): void {
    const past = this.problem.history.past;
    this.startupCost = past.unit(n).startupCost;
    this.asked.setPair(0, f64x2.splat(-1));
    fillSavings(past, past.unit(n), past.measured, 0, past.slots, this.savings);
    for (let row = 0; row < this.stepsPerDay; row++) {
      const first = this.cell(row);
      for (let step = row, day = 0; step < past.slots; step += this.stepsPerDay)
        first.set(day--, this.savings.at(step));
    }
  }

  worth(t: i32, window: i32): f64 {
    const history = this.problem.history;
    const ahead = max<f64>(0, history.offsets.at(t) + (window + 1) * (this.problem.slotHours / history.past.slotHours));
    const steps = floor(ahead + 1e-9);
    const early = this.recall(history.known.at(t), steps as i32);
    if (ahead - steps < 1e-9) return early;
    return early + (this.recall(history.known.at(t), (steps as i32) + 1) - early) * (ahead - steps);
  }

  private recall(known: f64, ahead: i32): f64 {
    const question = known * 65536 + ahead;
    if (this.asked.at(ahead & 1) !== question) this.estimates.set(ahead & 1, this.estimate((known as i32) - 1, ahead));
    this.asked.set(ahead & 1, question);
    return this.estimates.at(ahead & 1);
  }

  /** Element d is this step, d days earlier. */
  @inline private cell(step: i32): Doubles {
    const shifted = step + STEPS_COMPARED * this.stepsPerDay;
    const day = shifted / this.stepsPerDay;
    return this.table.from((shifted - day * this.stepsPerDay + 1) * this.rowLength - MARGIN - day + STEPS_COMPARED);
  }

  private compare(now: i32, lastDay: i32): void {
    const high = f64x2.splat(this.startupCost);
    const low = f64x2.neg(high);
    const distance = this.distance;
    const lasting = this.lasting;
    const passing = this.passing;
    let fade: f64 = 1;
    let fades: f64 = 0;
    for (let back = 0; back < STEPS_COMPARED; back++, fade *= FADING) {
      const days = this.cell(now - back);
      const today = clampPair(days.splat(0), low, high);
      const kept = i64x2.splat(back === 0 ? 0 : -1);
      for (let day = 1; day <= lastDay; day += 2) {
        const lead = f64x2.mul(f64x2.splat(fade), f64x2.sub(today, clampPair(days.pair(day), low, high)));
        if (back === 0) passing.setPair(day, lead);
        distance.setPair(day, f64x2.add(v128.and(distance.pair(day), kept), f64x2.abs(lead)));
        lasting.setPair(day, f64x2.add(v128.and(lasting.pair(day), kept), lead));
      }
      fades += fade;
    }
    for (let day = 1; day <= lastDay; day += 2) {
      lasting.setPair(day, f64x2.mul(lasting.pair(day), f64x2.splat(LEAD_LASTING / fades)));
      passing.setPair(day, f64x2.sub(passing.pair(day), lasting.pair(day)));
      distance.setPair(day, f64x2.add(f64x2.div(distance.pair(day), high), f64x2.splat(NEAR)));
      this.worths.setPair(day, f64x2.mul(high, f64x2.splat(0.5)));
    }
  }

  private estimate(now: i32, ahead: i32): f64 {
    const stepsPerDay = this.stepsPerDay;
    const firstDay = ahead / stepsPerDay + 1;
    const lastDay = min(DAYS_COMPARED, now / stepsPerDay);
    if (firstDay > lastDay) return NaN;
    this.compare(now, lastDay);
    const zero = f64x2.splat(0);
    const beta = f64x2.splat(this.startupCost);
    const lasting = this.lasting;
    const passing = this.passing;
    const worths = this.worths;
    for (let k = ahead + stepsPerDay; k > ahead; k--) {
      const days = this.cell(now + k);
      const left = this.leadLeft.splat(k);
      // On the nearest day, this step may be yet to come.
      for (let day = firstDay + i32(k > firstDay * stepsPerDay); day <= lastDay; day += 2) {
        const saving = f64x2.add(f64x2.add(days.pair(day), lasting.pair(day)), f64x2.mul(passing.pair(day), left));
        worths.setPair(day, clampPair(f64x2.add(saving, worths.pair(day)), zero, beta));
      }
    }
    let sum: f64 = 0;
    let weights: f64 = 0;
    for (let day = firstDay; day <= lastDay; day++) {
      const weight = weightOf(day, this.distance.at(day));
      sum += weight * worths.at(day);
      weights += weight;
    }
    return sum / weights;
  }
}

/** Null for a problem without a history. */
export function experienceOf(problem: Problem): Experience | null {
  return changetype<usize>(problem.history) === 0 ? null : new Experience(problem);
}
