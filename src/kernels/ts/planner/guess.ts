import type { Block } from "../../../model/records/layout.js";
import type { GeneralProblem, History } from "../../../model/records/problem.js";
import { FADING, LEAD_KEPT, LEAD_LASTING, STEPS_COMPARED } from "../adaptive/similar-days.js";
import { PLANNED } from "../general/meter.js";
import { Slot } from "../general/slot.js";
import { Backward } from "./backward.js";
// Hindsight's values take no account of how today differs from the days that they are from. So a second estimate goes
// back through a guess at the hours after the window: those of the similar days, shifted by today's lead over them.
import { Stage } from "./stage.js";

/** How much each earlier day counts, from `firstDay` to `lastDay`. The weights add up to 1. */
export class Days {
  firstDay = 0;
  lastDay = 0;
  readonly weights: Float64Array;

  constructor(most: number) {
    this.weights = new Float64Array(most + 1);
  }
}

function meanOver(days: Days, series: Float64Array, step: number, stepsPerDay: number): number {
  let mean = 0;
  for (let day = days.firstDay; day <= days.lastDay; day++)
    mean += days.weights[day] * series[Math.max(0, step - day * stepsPerDay)];
  return mean;
}

/** Today's lead over the similar days in one series. Step `now` is the last that is measured. */
class Lead {
  #lasting = 0;
  #passing = 0;

  measure(days: Days, series: Float64Array, now: number, stepsPerDay: number): void {
    let leads = 0;
    let fades = 0;
    let fade = 1;
    for (let back = 0; back < STEPS_COMPARED && back <= now; back++, fade *= FADING) {
      const lead = series[now - back] - meanOver(days, series, now - back, stepsPerDay);
      if (back === 0) this.#passing = lead;
      leads += fade * lead;
      fades += fade;
    }
    this.#lasting = (LEAD_LASTING * leads) / fades;
    this.#passing -= this.#lasting;
  }

  after(steps: number): number {
    let passing = this.#passing;
    for (let k = 0; k < steps; k++) passing *= LEAD_KEPT;
    return this.#lasting + passing;
  }
}

export class Guess {
  readonly stage: Stage;
  readonly #backward: Backward;
  readonly #slot: Slot;
  readonly #price = new Lead();
  readonly #residual = new Lead();
  readonly #heat = new Lead();

  constructor(problem: GeneralProblem, block: Block) {
    this.stage = new Stage(problem, block);
    this.#backward = new Backward(problem, block, false, PLANNED);
    this.#slot = new Slot(problem);
  }

  measureLeads(history: History<GeneralProblem>, days: Days, now: number): void {
    const view = history.past.measured;
    this.#price.measure(days, view.price, now, history.stepsPerDay);
    this.#residual.measure(days, view.residual, now, history.stepsPerDay);
    this.#heat.measure(days, view.heat, now, history.stepsPerDay);
  }

  /** From the values after the step that is `steps` after step `now`, to those before it. */
  step(
    history: History<GeneralProblem>,
    days: Days,
    now: number,
    steps: number,
    caps: Float64Array,
    next: Float64Array,
    values: Float64Array,
  ): void {
    const past = history.past;
    const perDay = history.stepsPerDay;
    const slot = this.#slot;
    // The day that counts most says which demand charges apply.
    let nearest = days.firstDay;
    for (let day = nearest; day <= days.lastDay; day++) if (days.weights[day] > days.weights[nearest]) nearest = day;
    slot.read(past, past.measured, now + steps - nearest * perDay);
    slot.price = meanOver(days, past.measured.price, now + steps, perDay) + this.#price.after(steps);
    slot.residual = meanOver(days, past.measured.residual, now + steps, perDay) + this.#residual.after(steps);
    slot.load = Math.max(slot.load, slot.residual);
    slot.heat = Math.max(0, meanOver(days, past.measured.heat, now + steps, perDay) + this.#heat.after(steps));
    slot.heatPrice = past.heatPrice[now];
    slot.fuelPrice = past.limits.fuelPrice[now];
    for (let c = 0; c < past.limits.charges.length; c++) slot.caps[c] = caps[c];
    this.stage.describe(past, slot, 1, true);
    this.#backward.step(past, this.stage, next, values);
  }
}
