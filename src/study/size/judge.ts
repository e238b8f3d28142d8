// What each choice is worth. No plant is run twice.

import type { Verdict } from "../../model/public/appraisal.js";
import type { Plant, Streams } from "../../model/public/plant.js";
import { financeOf, ownershipOf, verdictOf } from "../../model/theory/money.js";
import { drawsBreakdowns, sampleYears } from "../appraise/mean-year.js";
import { ask, type Rounds, together } from "../appraise/rounds.js";
import type { TrialsJob } from "../appraise/trials.js";
import type { Choice } from "./parts.js";
import type { Space } from "./space.js";

export interface Judged extends Verdict {
  choice: Choice;
}

export const bestOf = (list: readonly Judged[]): Judged =>
  list.reduce((best, each) => (each.npv > best.npv ? each : best));

export class Judge {
  readonly #job: TrialsJob;
  readonly #space: Space;
  /** By plant, as text. The first holds estimates, and the second means over all runs. */
  readonly #known = [new Map<string, Streams>(), new Map<string, Streams>()];
  /** With breakdowns, an estimate is one run: the most usual for those numbers of units. Null while that is being found. */
  readonly #usualRuns = new Map<string, number | null>();

  constructor(job: TrialsJob, space: Space) {
    [this.#job, this.#space] = [job, space];
  }

  get tried(): number {
    return new Set(this.#known.flatMap((known) => [...known.keys()])).size;
  }

  /** Whether an estimate differs from the full figure. */
  get screens(): boolean {
    return drawsBreakdowns(this.#job);
  }

  estimate(choices: readonly Choice[]): Rounds<Judged[]> {
    return this.#judge(choices, this.#known[0], (plant) => this.#screen(plant));
  }

  /** As `appraise` has it. */
  inFull(choices: readonly Choice[]): Rounds<Judged[]> {
    const job = this.#job;
    if (!this.screens) return this.estimate(choices);
    return this.#judge(choices, this.#known[1], function* (plant) {
      return (yield* sampleYears(job, { plant })).mean.streams;
    });
  }

  *#judge(
    choices: readonly Choice[],
    known: Map<string, Streams>,
    run: (plant: Plant) => Rounds<Streams>,
  ): Rounds<Judged[]> {
    const plants = choices.map((choice) => this.#space.plantOf(choice));
    const keys = plants.map((plant) => JSON.stringify(plant));
    const fresh = [...keys.keys()].filter((i) => !known.has(keys[i]) && keys.indexOf(keys[i]) === i);
    (yield* together(fresh.map((i) => run(plants[i])))).forEach((streams, k) => known.set(keys[fresh[k]], streams));
    return plants.map((plant, i) => ({
      choice: choices[i],
      ...verdictOf(known.get(keys[i]) as Streams, ownershipOf(plant), financeOf(plant)),
    }));
  }

  *#screen(plant: Plant): Rounds<Streams> {
    if (!drawsBreakdowns({ ...this.#job, plant })) return (yield* ask("year", [{ plant }]))[0].streams;
    const fleet = JSON.stringify(plant.generators.map(({ name, count }) => [name, count]));
    if (!this.#usualRuns.has(fleet)) {
      // Of the plants that ask at once, only the first orders the draws, and the others wait a round for them.
      this.#usualRuns.set(fleet, null);
      this.#usualRuns.set(fleet, (yield* ask("weighing", [{ plant }]))[0].usualRun);
    }
    while (this.#usualRuns.get(fleet) === null) yield [];
    return (yield* ask("year", [{ plant, run: this.#usualRuns.get(fleet) ?? 0 }]))[0].streams;
  }
}
