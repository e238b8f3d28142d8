import type { Layout } from "../../../model/records/layout.js";
import type { GeneralProblem } from "../../../model/records/problem.js";
import type { Slot } from "../general/slot.js";
import { Backward } from "./backward.js";
import { Forward } from "./forward.js";
// Stages in a row, for each block. A block is planned against what the blocks before it chose. The stages form a ring,
// so that as the stretch moves on, those that stay the same are not costed again.
import { Stage } from "./stage.js";

export class Stretch {
  /** The ring's place for stage 0, and how many stages are in use. */
  #first = 0;
  count = 0;
  readonly backwards: Backward[] = [];
  readonly forwards: Forward[] = [];
  /** Each run of a simulation has a ring for its forecasts. Stage 0 is measured, so it is always the first run's. */
  run = 0;
  readonly #stages: Stage[] = [];
  readonly #length: number;

  constructor(problem: GeneralProblem, layout: Layout, length: number, mode: number, runs = 1) {
    this.#length = length;
    for (let b = 0; b < layout.blocks.length; b++) {
      this.backwards.push(new Backward(problem, layout.blocks[b], b > 0, mode));
      this.forwards.push(new Forward(problem, layout.blocks[b]));
    }
    for (let ring = 0; ring < runs * layout.blocks.length; ring++) {
      const b = ring % layout.blocks.length;
      for (let i = 0; i < length; i++) this.#stages.push(new Stage(problem, layout.blocks[b]));
    }
  }

  /** Empties it. Its first stage will be number `first` of all time. */
  begin(first: number): void {
    this.#first = first % this.#length;
    this.count = 0;
  }

  stage(b: number, i: number): Stage {
    const place = this.#first + i;
    const ring = i === 0 ? b : this.run * this.backwards.length + b;
    return this.#stages[ring * this.#length + (place < this.#length ? place : place - this.#length)];
  }

  add(problem: GeneralProblem, slot: Slot, slots: number, ticks: boolean): void {
    for (let b = 0; b < this.backwards.length; b++) this.stage(b, this.count).describe(problem, slot, slots, ticks);
    this.count++;
  }

  /** The values after stage `i`, given those after the last. */
  after(b: number, i: number, ending: Float64Array): Float64Array {
    return i + 1 < this.count ? this.stage(b, i + 1).values : ending;
  }

  /** Fills the values of block `b`, from the last stage back to stage `first`. */
  solve(problem: GeneralProblem, b: number, first: number, ending: Float64Array): void {
    for (let i = this.count - 1; i >= first; i--) {
      const stage = this.stage(b, i);
      this.backwards[b].step(problem, stage, this.after(b, i, ending), stage.values);
    }
  }

  /** Walks block `b` through the stages from `first` up to `count`, from where its `Forward` stands. */
  walk(problem: GeneralProblem, b: number, first: number, count: number, ending: Float64Array): void {
    const forward = this.forwards[b];
    for (let i = first; i < count; i++) {
      const stage = this.stage(b, i);
      this.backwards[b].cost(problem, stage);
      stage.feasible = forward.step(stage, this.after(b, i, ending));
      if (!stage.feasible) {
        // There is no room for all that must run.
        for (let k = 0; k < this.backwards[b].block.kinds.length; k++) stage.least[k] = 0;
        forward.step(stage, this.after(b, i, ending));
      }
      forward.enter(stage);
      if (b + 1 === this.backwards.length) continue;
      forward.pileUp(problem, stage);
      this.stage(b + 1, i).setBelow(forward.below);
    }
  }
}

/** Where the highest of `count` values is. */
export function bestPlace(values: Float64Array, count: number): number {
  let best = 0;
  for (let i = 1; i < count; i++) if (values[i] > values[best]) best = i;
  return best;
}
