import type { Layout } from "../../../model/records/layout.js";
import {
  BATTERY,
  DAYS_COMPARED,
  type GeneralProblem,
  type History,
  slotsToOutage,
} from "../../../model/records/problem.js";
import { FADING, STEPS_COMPARED, weightOf } from "../adaptive/similar-days.js";
import { quotient } from "../savings.js";
import { Days, Guess } from "./guess.js";
import { Hindsight } from "./hindsight.js";
import { addWeighted, fillRow } from "./rows.js";
// What earlier days say about the time after the window: the mean of hindsight's values, weighted by how like today
// each day was. No forecast enters it, so the runs of a simulation can share it.
import { levelCount } from "./stage.js";

/** As a share of what an hour at full output is worth. Days nearer than this count about alike. */
const NEAR = 0.01;
/** What a kW more or less of load matters, against a change of its whole price. */
const LOAD_WEIGHT = 0.3;

/** How many steps are guessed, an even number, and what that estimate counts for. */
const STEPS_GUESSED = 6;
const GUESS_SHARE = 0.75;

export class Lesson {
  /** The steps that were known, and how many lie between them and the time that it is about. */
  known = -1;
  ahead = -1;
  /** Whether any earlier day reaches that time. */
  learned = false;
  readonly values: Float64Array[] = [];
  readonly caps: Float64Array;

  constructor(problem: GeneralProblem, layout: Layout) {
    this.caps = new Float64Array(problem.limits.charges.length);
    for (let b = 0; b < layout.blocks.length; b++)
      this.values.push(new Float64Array(layout.blocks[b].states * levelCount(layout.blocks[b])));
  }
}

export class Lessons {
  readonly #layout: Layout;
  readonly #hindsight: Hindsight;
  readonly #days = new Days(DAYS_COMPARED);
  readonly #likeness = new Float64Array(DAYS_COMPARED + 1);
  readonly #guess: Guess;
  readonly #guessed: Float64Array;
  readonly lesson: Lesson;

  /** There will be at most `steps` steps. */
  constructor(problem: GeneralProblem, layout: Layout, stepsPerDay: number, steps: number) {
    this.#layout = layout;
    this.#hindsight = new Hindsight(problem, layout, stepsPerDay, steps);
    this.#guess = new Guess(problem, layout.blocks[0]);
    this.#guessed = new Float64Array(layout.blocks[0].states * levelCount(layout.blocks[0]));
    this.lesson = new Lesson(problem, layout);
  }

  /** Readies the lesson for slot `t`, whose window ends with slot `last`, `ahead` steps after those that it knows. */
  learn(problem: GeneralProblem, history: History<GeneralProblem>, t: number, last: number, ahead: number): void {
    const known = history.dropped + history.known[t];
    const lesson = this.lesson;
    if (!this.#noteAbsences(problem, last + 1) && lesson.known === known && lesson.ahead === ahead) return;
    lesson.known = known;
    lesson.ahead = ahead;
    this.#hindsight.catchUp(history, known);
    this.#hindsight.capsAt(history, known, lesson.caps);
    this.#blend(history, lesson);
  }

  /** A unit is absent if it is out in slot `t` and a day later. Returns whether that has changed for any. */
  #noteAbsences(problem: GeneralProblem, t: number): boolean {
    const later = t + Math.ceil(24 / problem.slotHours);
    let changed = false;
    for (let n = 0; n < problem.units.length; n++) {
      const outages = problem.limits.units[n].outages;
      if (this.#hindsight.setAbsent(n, slotsToOutage(outages, t) === 0 && slotsToOutage(outages, later) === 0 ? 1 : 0))
        changed = true;
    }
    return changed;
  }

  #blend(history: History<GeneralProblem>, lesson: Lesson): void {
    const step = lesson.known + lesson.ahead;
    for (let day = 1; day <= DAYS_COMPARED && day * history.stepsPerDay < lesson.known; day++)
      this.#likeness[day] = weightOf(
        day,
        distance(history.past, lesson.known - 1 - history.dropped, day * history.stepsPerDay) + NEAR,
      );
    lesson.learned = this.#weigh(history, lesson.known, step);
    for (let b = 0; b < this.#layout.blocks.length; b++) this.#mean(history, b, step, lesson.values[b]);
    if (
      this.#layout.blocks.length > 1 ||
      history.stepsPerDay < 2 * STEPS_GUESSED ||
      !this.#weigh(history, lesson.known, step + STEPS_GUESSED)
    )
      return;
    const block = this.#layout.blocks[0];
    const now = lesson.known - 1 - history.dropped;
    const spare = this.#guess.stage.values;
    for (let k = 0; k < block.kinds.length; k++)
      this.#guess.stage.most[k] = this.#hindsight.isAbsent(block.kinds[k].members[0]) ? 0 : block.kinds[k].count;
    this.#guess.measureLeads(history, this.#days, now);
    this.#mean(history, 0, step + STEPS_GUESSED, this.#guessed);
    for (let steps = lesson.ahead + STEPS_GUESSED; steps > lesson.ahead; steps -= 2) {
      this.#guess.step(history, this.#days, now, steps, lesson.caps, this.#guessed, spare);
      this.#guess.step(history, this.#days, now, steps - 1, lesson.caps, spare, this.#guessed);
    }
    const values = lesson.values[0];
    for (let i = block.states * levelCount(block) - 1; i >= 0; i--)
      values[i] += GUESS_SHARE * (this.#guessed[i] - values[i]);
  }

  /** Weighs the days that have a value for this step, and returns whether there are any. */
  #weigh(history: History<GeneralProblem>, known: number, step: number): boolean {
    const stepsPerDay = history.stepsPerDay;
    const days = this.#days;
    // A value is of use only if its pass looked some way past it.
    days.firstDay = Math.max(0, quotient(step + quotient(stepsPerDay, 2) - this.#hindsight.reached, stepsPerDay)) + 1;
    days.lastDay = Math.min(DAYS_COMPARED, quotient(known - 1, stepsPerDay));
    let total = 0;
    for (let day = days.firstDay; day <= days.lastDay; day++) {
      days.weights[day] = this.#likeness[day];
      total += days.weights[day];
    }
    for (let day = days.firstDay; day <= days.lastDay; day++) days.weights[day] /= total;
    return days.firstDay <= days.lastDay;
  }

  #mean(history: History<GeneralProblem>, b: number, step: number, values: Float64Array): void {
    const size = this.#layout.blocks[b].states * levelCount(this.#layout.blocks[b]);
    fillRow(values, 0, size, 0);
    for (let day = this.#days.firstDay; day <= this.#days.lastDay; day++)
      addWeighted(values, this.#hindsight.valuesAt(b, step - day * history.stepsPerDay), size, this.#days.weights[day]);
  }
}

/** How unlike the hours up to step `now` were those `lag` steps earlier. */
function distance(past: GeneralProblem, now: number, lag: number): number {
  const view = past.measured;
  let power = past.limits.stores[BATTERY].dischargeKw;
  let heat = 0;
  for (let n = 0; n < past.units.length; n++) {
    power += past.units[n].capacity;
    heat += past.units[n].capacity * past.units[n].heatRecovery;
  }
  let sum = 0;
  let scale = 0;
  let fade = 1;
  for (let t = now; t > now - STEPS_COMPARED && t >= lag; t--, fade *= FADING) {
    const price = Math.abs(view.price[t]);
    sum +=
      fade *
      (power * Math.abs(view.price[t] - view.price[t - lag]) +
        LOAD_WEIGHT * price * Math.abs(view.residual[t] - view.residual[t - lag]) +
        past.heatPrice[t] * Math.abs(Math.min(heat, view.heat[t]) - Math.min(heat, view.heat[t - lag])));
    scale += fade * (power * price + heat * past.heatPrice[t]);
  }
  return scale > 0 ? sum / scale : 0;
}
