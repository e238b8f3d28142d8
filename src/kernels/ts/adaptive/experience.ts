// D̂: what earlier days say it is worth to have a unit on already when the window ends. It lies from 0 to β.
import { DAYS_COMPARED, type History, type Problem } from "../../../model/records/problem.js";
import { clamp, fillSavings, stackLayers } from "../savings.js";
import { FADING, LEAD_KEPT, LEAD_LASTING, STEPS_COMPARED, weightOf } from "./similar-days.js";

/** In start-up costs. Days nearer than this count about alike. */
const NEAR = 0.02;

const LEAD_LEFT = [1];
while (LEAD_LEFT.length < 24 * (DAYS_COMPARED + 2)) LEAD_LEFT.push(LEAD_LEFT[LEAD_LEFT.length - 1] * LEAD_KEPT);

export class Experience {
  readonly slotHours: number;
  readonly #history: History;
  readonly #stepsPerSlot: number;
  readonly #startupCost: number;
  /** δ of each step. */
  readonly #savings: Float64Array;
  /** The slots of one step ask for the same estimates, and so do the runs of a simulation. */
  readonly #estimates = new Map<number, number>();

  constructor(history: History, slotHours: number, n: number) {
    const { past } = history;
    this.slotHours = slotHours;
    this.#history = history;
    this.#stepsPerSlot = slotHours / past.slotHours;
    this.#startupCost = past.units[n].startupCost;
    this.#savings = new Float64Array(past.slots);
    fillSavings(past, stackLayers(past.units)[n], past.measured, this.#savings);
  }

  /** NaN while no earlier day reaches so far. */
  worth(t: number, window: number): number {
    const ahead = Math.max(0, this.#history.offsets[t] + (window + 1) * this.#stepsPerSlot);
    const steps = Math.floor(ahead + 1e-9);
    const early = this.#recall(this.#history.known[t], steps);
    if (ahead - steps < 1e-9) return early;
    return early + (this.#recall(this.#history.known[t], steps + 1) - early) * (ahead - steps);
  }

  #recall(known: number, ahead: number): number {
    const key = ahead * (this.#savings.length + 1) + known;
    let estimate = this.#estimates.get(key);
    if (estimate === undefined) this.#estimates.set(key, (estimate = this.#estimate(known - 1, ahead)));
    return estimate;
  }

  #bounded(step: number): number {
    return step < 0 ? 0 : clamp(this.#savings[step], -this.#startupCost, this.#startupCost);
  }

  /** For the start of the step that has `ahead` others between it and step `now`. */
  #estimate(now: number, ahead: number): number {
    const { stepsPerDay } = this.#history;
    const beta = this.#startupCost;
    const lastDay = Math.min(DAYS_COMPARED, Math.floor(now / stepsPerDay));
    let sum = 0;
    let weights = 0;
    for (let day = Math.floor(ahead / stepsPerDay) + 1; day <= lastDay; day++) {
      const then = now - day * stepsPerDay;
      let [distance, leads, fades] = [0, 0, 0];
      for (let back = 0, fade = 1; back < STEPS_COMPARED; back++, fade *= FADING) {
        const lead = fade * (this.#bounded(now - back) - this.#bounded(then - back));
        distance += Math.abs(lead);
        leads += lead;
        fades += fade;
      }
      const lasting = leads * (LEAD_LASTING / fades);
      const passing = this.#bounded(now) - this.#bounded(then) - lasting;
      let worth = beta / 2;
      for (let k = Math.min(ahead + stepsPerDay, now - then); k > ahead; k--)
        worth = clamp(this.#savings[then + k] + lasting + passing * LEAD_LEFT[k] + worth, 0, beta);
      const weight = weightOf(day, distance / beta + NEAR);
      sum += weight * worth;
      weights += weight;
    }
    return sum / weights;
  }
}

/** Undefined for a problem without a history. */
export function experienceOf({ history, slotHours }: Problem, n: number): Experience | undefined {
  return history && new Experience(history, slotHours, n);
}
