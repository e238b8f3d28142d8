// `adaptive` on one unit's list of switches.

import { AdaptiveUnit } from "../adaptive/accounts.js";
import { Experience } from "../adaptive/experience.js";
import type { Job } from "../job.js";
import type { Rule } from "../records/rule.js";
import type { Ints } from "../target/arrays.js";
import { fillSavings } from "./savings.js";
import type { Track } from "./track.js";

/** Null for a problem without a history. */
export function experienceOf(problem: Job): Experience | null {
  const history = problem.history;
  return history ? new Experience(problem, history) : null;
}

export function turnTo(experience: Experience, problem: Job, n: i32): void {
  const past = changetype<Job>(problem.history!.past);
  fillSavings(past, past.unit(n), past.measured, 0, past.slots, experience.savings);
  experience.open(n);
}

/** From the switches of `guarded`, which end with the number of slots, to those of `adaptive`. Returns their count. */
export function adaptAll(track: Track, rule: Rule, experience: Experience, guarded: Ints, switches: Ints): i32 {
  const unit = new AdaptiveUnit(rule, track.floor, track.seen, track.slots - 1, true, experience);
  let count = 0;
  for (let t = 0, passed = 0; t < track.slots; t++) {
    if (guarded[passed] === t) passed++;
    if (unit.step(t, track.savings[t], (passed & 1) === 1) !== ((count & 1) === 1)) switches[count++] = t;
  }
  return count;
}
