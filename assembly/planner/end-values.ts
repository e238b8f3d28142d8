// What earlier days say about the time after the window: the mean of the past values, weighted by how like today
// each day was. No forecast enters it, so the runs of a simulation can share it.

import { DAYS_COMPARED, FADING, STEPS_COMPARED, weightOf } from "../adaptive/similar-days.js";
import { Layout } from "../records/layout.js";
import { BATTERY, slotsToOutage } from "../records/limits.js";
import { GeneralProblem, History } from "../records/problem.js";
import { type Doubles, doubles } from "../target/arrays.js";
import { abs, ceil, max, min, quotient, toInt } from "../target/numbers.js";
import { addWeighted, fillRow } from "../target/rows.js";
import { Days, ExpectedHours } from "./expected-hours.js";
import { PastValues } from "./past-values.js";
import { levelCount } from "./stage.js";

/** As a share of what an hour at full output is worth. Days nearer than this count about alike. */
const NEAR: f64 = 0.01;
/** What a kW more or less of load matters, against a change of its whole price. */
const LOAD_WEIGHT: f64 = 0.3;

/** How many steps are expected, an even number, and what that estimate counts for. */
const STEPS_GUESSED = 6;
const GUESS_SHARE: f64 = 0.75;

export class EndValues {
  /** The steps that were known, and how many lie between them and the time that it is about. */
  known: i32 = -1;
  ahead: i32 = -1;
  /** Whether any earlier day reaches that time. */
  learned: bool = false;
  readonly values: Doubles[] = [];
  readonly caps: Doubles;

  constructor(problem: GeneralProblem, layout: Layout) {
    this.caps = doubles(problem.limits.charges.length);
    for (let b = 0; b < layout.blocks.length; b++)
      this.values.push(doubles(layout.blocks[b].states * levelCount(layout.blocks[b])));
  }
}

export class Learner {
  private readonly layout: Layout;
  private readonly pastValues: PastValues;
  private readonly days: Days = new Days(DAYS_COMPARED);
  private readonly likeness: Doubles = doubles(DAYS_COMPARED + 1);
  private readonly expected: ExpectedHours;
  private readonly guessed: Doubles;
  readonly endValues: EndValues;

  /** There will be at most `steps` steps. */
  constructor(problem: GeneralProblem, layout: Layout, stepsPerDay: i32, steps: i32) {
    this.layout = layout;
    this.pastValues = new PastValues(problem, layout, stepsPerDay, steps);
    this.expected = new ExpectedHours(problem, layout.blocks[0]);
    this.guessed = doubles(layout.blocks[0].states * levelCount(layout.blocks[0]));
    this.endValues = new EndValues(problem, layout);
  }

  /** Readies the end values for slot `t`, whose window ends with slot `last`, `ahead` steps after those that it knows. */
  learn(problem: GeneralProblem, history: History, t: i32, last: i32, ahead: i32): void {
    const known = history.dropped + toInt(history.known[t]);
    const endValues = this.endValues;
    if (!this.noteAbsences(problem, last + 1) && endValues.known === known && endValues.ahead === ahead) return;
    endValues.known = known;
    endValues.ahead = ahead;
    this.pastValues.catchUp(history, known);
    this.pastValues.capsAt(history, known, endValues.caps);
    this.blend(history, endValues);
  }

  /** A unit is absent if it is out in slot `t` and a day later. Returns whether that has changed for any. */
  private noteAbsences(problem: GeneralProblem, t: i32): bool {
    const later = t + toInt(ceil(24 / problem.slotHours));
    let changed = false;
    for (let n = 0; n < problem.units.length; n++) {
      const outages = problem.limits.units[n].outages;
      if (this.pastValues.setAbsent(n, slotsToOutage(outages, t) === 0 && slotsToOutage(outages, later) === 0 ? 1 : 0))
        changed = true;
    }
    return changed;
  }

  private blend(history: History, endValues: EndValues): void {
    const step = endValues.known + endValues.ahead;
    for (let day = 1; day <= DAYS_COMPARED && day * history.stepsPerDay < endValues.known; day++)
      this.likeness[day] = weightOf(
        day,
        distance(history.past as GeneralProblem, endValues.known - 1 - history.dropped, day * history.stepsPerDay) +
          NEAR,
      );
    endValues.learned = this.weigh(history, endValues.known, step);
    for (let b = 0; b < this.layout.blocks.length; b++) this.mean(history, b, step, endValues.values[b]);
    if (
      this.layout.blocks.length > 1 ||
      history.stepsPerDay < 2 * STEPS_GUESSED ||
      !this.weigh(history, endValues.known, step + STEPS_GUESSED)
    )
      return;
    const block = this.layout.blocks[0];
    const now = endValues.known - 1 - history.dropped;
    const spare = this.expected.stage.values;
    for (let k = 0; k < block.kinds.length; k++)
      this.expected.stage.most[k] = this.pastValues.isAbsent(block.kinds[k].members[0]) ? 0 : block.kinds[k].count;
    this.expected.measureLeads(history, this.days, now);
    this.mean(history, 0, step + STEPS_GUESSED, this.guessed);
    for (let steps = endValues.ahead + STEPS_GUESSED; steps > endValues.ahead; steps -= 2) {
      this.expected.step(history, this.days, now, steps, endValues.caps, this.guessed, spare);
      this.expected.step(history, this.days, now, steps - 1, endValues.caps, spare, this.guessed);
    }
    const values = endValues.values[0];
    for (let i = block.states * levelCount(block) - 1; i >= 0; i--)
      values[i] += GUESS_SHARE * (this.guessed[i] - values[i]);
  }

  /** Weighs the days that have a value for this step, and returns whether there are any. */
  private weigh(history: History, known: i32, step: i32): bool {
    const stepsPerDay = history.stepsPerDay;
    const days = this.days;
    // A value is of use only if its pass looked some way past it.
    days.firstDay = max(0, quotient(step + quotient(stepsPerDay, 2) - this.pastValues.reached, stepsPerDay)) + 1;
    days.lastDay = min(DAYS_COMPARED, quotient(known - 1, stepsPerDay));
    let total: f64 = 0;
    for (let day = days.firstDay; day <= days.lastDay; day++) {
      days.weights[day] = this.likeness[day];
      total += days.weights[day];
    }
    for (let day = days.firstDay; day <= days.lastDay; day++) days.weights[day] /= total;
    return days.firstDay <= days.lastDay;
  }

  private mean(history: History, b: i32, step: i32, values: Doubles): void {
    const size = this.layout.blocks[b].states * levelCount(this.layout.blocks[b]);
    fillRow(values, 0, size, 0);
    for (let day = this.days.firstDay; day <= this.days.lastDay; day++)
      addWeighted(values, this.pastValues.valuesAt(b, step - day * history.stepsPerDay), size, this.days.weights[day]);
  }
}

/** How unlike the hours up to step `now` were those `lag` steps earlier. */
function distance(past: GeneralProblem, now: i32, lag: i32): f64 {
  const view = past.measured;
  let power = past.limits.stores[BATTERY].dischargeKw;
  let heat: f64 = 0;
  for (let n = 0; n < past.units.length; n++) {
    power += past.units[n].capacity;
    heat += past.units[n].capacity * past.units[n].heatRecovery;
  }
  let sum: f64 = 0;
  let scale: f64 = 0;
  let fade: f64 = 1;
  for (let t = now; t > now - STEPS_COMPARED && t >= lag; t--, fade *= FADING) {
    const price = abs(view.price[t]);
    sum +=
      fade *
      (power * abs(view.price[t] - view.price[t - lag]) +
        LOAD_WEIGHT * price * abs(view.residual[t] - view.residual[t - lag]) +
        past.heatPrice[t] * abs(min(heat, view.heat[t]) - min(heat, view.heat[t - lag])));
    scale += fade * (power * price + heat * past.heatPrice[t]);
  }
  return scale > 0 ? sum / scale : 0;
}
