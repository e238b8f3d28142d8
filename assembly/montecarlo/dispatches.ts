// The steps already taken in the open slot. Runs of other blocks are mostly in the same states, and need not take them again.

import { Operator, stateLength } from "../general/operator.js";
import { tellWish } from "../general/wishes.js";
import { Job } from "../job.js";
import { allocate, Doubles } from "../target/arrays.js";

const MOST_KEPT = 32;

export function copyVectors(source: usize, target: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(target + at, v128.load(source + at));
}

export function sameVectors(a: usize, b: usize, bytes: usize): bool {
  let at: usize = 0;
  while (at < bytes && !v128.any_true(v128.xor(v128.load(a + at), v128.load(b + at)))) at += 16;
  return at >= bytes;
}

export function vectorBytes(bytes: i32): usize {
  return ((bytes + 15) & ~15) as usize;
}

/** In memory it is followed by the wishes, the state before and the state after. */
@unmanaged
export class Step {
  saved!: f64;
  starts!: i32;
  forcedStops!: i32;
}

@unmanaged
export class Dispatches {
  /** The caller sets a byte for each unit, and then the strategy as four. */
  wishes: usize;
  wishBytes: usize;
  stateBytes: usize;
  first: usize;
  count: i32 = 0;

  constructor(problem: Job) {
    this.wishBytes = vectorBytes(problem.unitCount + 4);
    this.stateBytes = vectorBytes(8 * stateLength(problem));
    this.wishes = allocate(this.wishBytes);
    this.first = allocate((MOST_KEPT as usize) * (16 + this.wishBytes + 2 * this.stateBytes));
  }

  /** Moves `state` through the operator's open slot `t`. `count` must be set to 0 when a slot is opened. */
  take(operator: Operator, strategy: i32, state: usize, t: i32): Step {
    const problem = changetype<Job>(operator.problem);
    const wishBytes = this.wishBytes;
    const stateBytes = this.stateBytes;
    const bytes = wishBytes + (stateBytes << 1) + 16;
    store<i32>(this.wishes + problem.unitCount, strategy);
    let at = this.first;
    for (let i = 0; i < this.count; i++, at += bytes) {
      if (!sameVectors(at + 16, this.wishes, wishBytes) || !sameVectors(at + 16 + wishBytes, state, stateBytes))
        continue;
      copyVectors(at + bytes - stateBytes, state, stateBytes);
      return changetype<Step>(at);
    }
    // When all places are taken, the last is used again and again.
    if (this.count < MOST_KEPT) this.count++;
    else at -= bytes;
    copyVectors(this.wishes, at + 16, wishBytes);
    copyVectors(state, at + 16 + wishBytes, stateBytes);
    for (let n = 0; n < problem.unitCount; n++)
      tellWish(operator, n, problem.strategies[strategy][n], load<u8>(this.wishes + n), t);
    operator.state = changetype<Doubles>(state);
    const step = changetype<Step>(at);
    step.saved = operator.step(t);
    step.starts = operator.starts;
    step.forcedStops = operator.forcedStops;
    copyVectors(state, at + bytes - stateBytes, stateBytes);
    return step;
  }
}
