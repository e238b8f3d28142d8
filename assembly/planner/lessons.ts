import { DAYS_COMPARED, FADING, STEPS_COMPARED, weightOf } from "../adaptive/similar-days";
import { BATTERY, slotsToOutage } from "../general/limits";
import { Doubles, quotient } from "../memory";
import { History, Problem } from "../problem";
// What earlier days say about the time after the window: the mean of hindsight's values, weighted by how like today
// each day was. No forecast enters it, so the runs of a simulation can share it.
import { Days, Guess } from "./guess";
import { Hindsight } from "./hindsight";
import { Layout } from "./layout";
import { addWeighted, fillRow } from "./rows";
import { levelCount } from "./stage";

/** As a share of what an hour at full output is worth. Days nearer than this count about alike. */
const NEAR: f64 = 0.01;
/** What a kW more or less of load matters, against a change of its whole price. */
const LOAD_WEIGHT: f64 = 0.3;

/** How many steps are guessed, an even number, and what that estimate counts for. */
const STEPS_GUESSED = 6;
const GUESS_SHARE: f64 = 0.75;

export class Lesson {
  /** The steps that were known, and how many lie between them and the time that it is about. */
  known: i32 = -1;
  ahead: i32 = -1;
  /** Whether any earlier day reaches that time. */
  learned: bool = false;
  readonly values: Doubles[] = [];
  readonly caps: Doubles;

  constructor(problem: Problem, layout: Layout) {
    this.caps = Doubles.create(problem.limits.chargeCount);
    for (let b = 0; b < layout.blockCount; b++)
      this.values.push(Doubles.create(layout.block(b).states * levelCount(layout.block(b))));
  }
}

export class Lessons {
  private readonly layout: Layout;
  private readonly hindsight: Hindsight;
  private readonly days: Days = new Days(DAYS_COMPARED);
  private readonly likeness: Doubles = Doubles.create(DAYS_COMPARED + 1);
  private readonly guess: Guess;
  private readonly guessed: Doubles;
  readonly lesson: Lesson;

  /** There will be at most `steps` steps. */
  constructor(problem: Problem, layout: Layout, stepsPerDay: i32, steps: i32) {
    this.layout = layout;
    this.hindsight = new Hindsight(problem, layout, stepsPerDay, steps);
    this.guess = new Guess(problem, layout.block(0));
    this.guessed = Doubles.create(layout.block(0).states * levelCount(layout.block(0)));
    this.lesson = new Lesson(problem, layout);
  }

  /** Readies the lesson for slot `t`, whose window ends with slot `last`, `ahead` steps after those that it knows. */
  learn(problem: Problem, history: History, t: i32, last: i32, ahead: i32): void {
    const known = history.dropped + (history.known[t] as i32);
    const lesson = this.lesson;
    if (!this.noteAbsences(problem, last + 1) && lesson.known === known && lesson.ahead === ahead) return;
    lesson.known = known;
    lesson.ahead = ahead;
    this.hindsight.catchUp(history, known);
    this.hindsight.capsAt(history, known, lesson.caps);
    this.blend(history, lesson);
  }

  /** A unit is absent if it is out in slot `t` and a day later. Returns whether that has changed for any. */
  private noteAbsences(problem: Problem, t: i32): bool {
    const later = t + (ceil(24 / problem.slotHours) as i32);
    let changed = false;
    for (let n = 0; n < problem.unitCount; n++) {
      const outages = problem.limits.unit(n).outages;
      if (this.hindsight.setAbsent(n, slotsToOutage(outages, t) === 0 && slotsToOutage(outages, later) === 0 ? 1 : 0))
        changed = true;
    }
    return changed;
  }

  private blend(history: History, lesson: Lesson): void {
    const step = lesson.known + lesson.ahead;
    for (let day = 1; day <= DAYS_COMPARED && day * history.stepsPerDay < lesson.known; day++)
      this.likeness[day] = weightOf(
        day,
        distance(history.past, lesson.known - 1 - history.dropped, day * history.stepsPerDay) + NEAR,
      );
    lesson.learned = this.weigh(history, lesson.known, step);
    for (let b = 0; b < this.layout.blockCount; b++) this.mean(history, b, step, lesson.values[b]);
    if (
      this.layout.blockCount > 1 ||
      history.stepsPerDay < 2 * STEPS_GUESSED ||
      !this.weigh(history, lesson.known, step + STEPS_GUESSED)
    )
      return;
    const block = this.layout.block(0);
    const now = lesson.known - 1 - history.dropped;
    const spare = this.guess.stage.values;
    for (let k = 0; k < block.kindCount; k++)
      this.guess.stage.most[k] = this.hindsight.isAbsent(block.kind(k).members[0]) ? 0 : block.kind(k).count;
    this.guess.measureLeads(history, this.days, now);
    this.mean(history, 0, step + STEPS_GUESSED, this.guessed);
    for (let steps = lesson.ahead + STEPS_GUESSED; steps > lesson.ahead; steps -= 2) {
      this.guess.step(history, this.days, now, steps, lesson.caps, this.guessed, spare);
      this.guess.step(history, this.days, now, steps - 1, lesson.caps, spare, this.guessed);
    }
    const values = lesson.values[0];
    for (let i = block.states * levelCount(block) - 1; i >= 0; i--)
      values[i] += GUESS_SHARE * (this.guessed[i] - values[i]);
  }

  /** Weighs the days that have a value for this step, and returns whether there are any. */
  private weigh(history: History, known: i32, step: i32): bool {
    const stepsPerDay = history.stepsPerDay;
    const days = this.days;
    // A value is of use only if its pass looked some way past it.
    days.firstDay = max(0, quotient(step + quotient(stepsPerDay, 2) - this.hindsight.reached, stepsPerDay)) + 1;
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
    const size = this.layout.block(b).states * levelCount(this.layout.block(b));
    fillRow(values, 0, size, 0);
    for (let day = this.days.firstDay; day <= this.days.lastDay; day++)
      addWeighted(values, this.hindsight.valuesAt(b, step - day * history.stepsPerDay), size, this.days.weights[day]);
  }
}

/** How unlike the hours up to step `now` were those `lag` steps earlier. */
function distance(past: Problem, now: i32, lag: i32): f64 {
  const view = past.measured;
  let power = past.limits.store(BATTERY).dischargeKw;
  let heat: f64 = 0;
  for (let n = 0; n < past.unitCount; n++) {
    power += past.unit(n).capacity;
    heat += past.unit(n).capacity * past.unit(n).heatRecovery;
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
