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
import { Hindsight } from "./hindsight.js";
import { addWeighted, fillRow } from "./rows.js";
// What earlier days say about the time after the window: the mean of hindsight's values, weighted by how like today
// each day was. No forecast enters it, so the runs of a simulation can share it.
import { levelCount } from "./stage.js";

/** As a share of what an hour at full output is worth. Days nearer than this count about alike. */
const NEAR = 0.02;
/** What a kW more or less of load matters, against a change of its whole price. */
const LOAD_WEIGHT = 0.3;

export class Lesson {
  /** The steps that were known, and how many lie between them and the time that it is about. */
  known = -1;
  ahead = -1;
  /** The first slot that it served. */
  from = 0;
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
  readonly #weights = new Float64Array(DAYS_COMPARED + 1);
  /** Either the latest, or all so far if they are kept for later runs. */
  readonly #lessons: Lesson[] = [];
  readonly #keepsAll: boolean;
  #current = 0;
  #taught = -1;

  /** There will be at most `steps` steps. */
  constructor(problem: GeneralProblem, layout: Layout, stepsPerDay: number, steps: number, keepsAll: boolean) {
    this.#layout = layout;
    this.#keepsAll = keepsAll;
    this.#hindsight = new Hindsight(problem, layout, stepsPerDay, steps);
    this.#lessons.push(new Lesson(problem, layout));
  }

  /** Readies it for another run from slot 0. */
  rewind(): void {
    this.#current = 0;
    if (this.#keepsAll) return;
    this.#hindsight.forget();
    this.#lessons[0].known = -1;
  }

  /** For slot `t`, whose window ends with slot `last`, `ahead` steps after those that it knows. */
  lessonFor(problem: GeneralProblem, history: History<GeneralProblem>, t: number, last: number, ahead: number): Lesson {
    if (this.#keepsAll && t <= this.#taught) {
      while (this.#current + 1 < this.#lessons.length && this.#lessons[this.#current + 1].from <= t) this.#current++;
      return this.#lessons[this.#current];
    }
    this.#taught = t;
    const known = history.dropped + history.known[t];
    let lesson = this.#lessons[this.#lessons.length - 1];
    if (!this.#noteAbsences(problem, last + 1) && lesson.known === known && lesson.ahead === ahead) return lesson;
    if (this.#keepsAll) {
      lesson = new Lesson(problem, this.#layout);
      this.#lessons.push(lesson);
    }
    lesson.known = known;
    lesson.ahead = ahead;
    lesson.from = t;
    this.#hindsight.catchUp(history, known);
    this.#hindsight.capsAt(history, known, lesson.caps);
    this.#blend(history, lesson);
    return lesson;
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
    const stepsPerDay = history.stepsPerDay;
    const step = lesson.known + lesson.ahead;
    // A value is of use only if its pass looked some way past it.
    const firstDay = Math.max(0, quotient(step + quotient(stepsPerDay, 2) - this.#hindsight.reached, stepsPerDay)) + 1;
    const lastDay = Math.min(DAYS_COMPARED, quotient(lesson.known - 1, stepsPerDay));
    let total = 0;
    for (let day = firstDay; day <= lastDay; day++) {
      this.#weights[day] = weightOf(
        day,
        distance(history.past, lesson.known - 1 - history.dropped, day * stepsPerDay) + NEAR,
      );
      total += this.#weights[day];
    }
    lesson.learned = firstDay <= lastDay;
    for (let b = 0; b < this.#layout.blocks.length; b++) {
      const size = this.#layout.blocks[b].states * levelCount(this.#layout.blocks[b]);
      fillRow(lesson.values[b], 0, size, 0);
      for (let day = firstDay; day <= lastDay; day++)
        addWeighted(
          lesson.values[b],
          this.#hindsight.valuesAt(b, step - day * stepsPerDay),
          size,
          this.#weights[day] / total,
        );
    }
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
