import { Ints } from "../memory";
import { Rule } from "../problem";
// `adaptive` for one of the paper's units, as src/kernels/ts/adaptive/decide.ts explains it.
import { walk } from "../scan";
import { Track } from "../track";
import { Experience } from "./experience";

const HOURS_PER_ALLOWED_START: f64 = 720;

/** The lowest lead over `guarded` that the promise allows after slot `t`. */
export function leastLead(rule: Rule, floor: f64, t: i32, slotHours: f64): f64 {
  return floor * (rule.allowance + ((t + 1) * slotHours) / HOURS_PER_ALLOWED_START);
}

/** From the switches of `guarded`, which end with the number of slots, to those of `adaptive`. Returns their count. */
export function adaptAll(track: Track, rule: Rule, experience: Experience, guarded: Ints, switches: Ints): i32 {
  const floor = track.floor;
  const end = track.slots - 1;
  let sum: f64 = 0;
  let saved: f64 = 0;
  let guardedSaved: f64 = 0;
  let count = 0;
  let passed = 0;
  for (let t = 0; t <= end; t++) {
    const before = sum;
    const saving = track.savings.at(t);
    sum += saving;
    if (guarded.at(passed) === t) guardedSaved += ++passed & 1 ? floor - before : before;
    const on = (count & 1) === 1;
    if (on ? saving >= 0 : saving <= 0) continue;
    const last = min(t + rule.window, end);
    const level = walk((on ? 0 : floor) + saving, floor, track.seen, t, last);
    const guardedOn = (passed & 1) === 1;
    let next = level >= 0;
    if (!next && level > floor && last < end) {
      const worth = experience.worth(t, rule.window);
      next = isNaN(worth) ? guardedOn : level >= -worth;
    }
    const switched = saved + (on ? before : floor - before);
    if (next !== guardedOn) {
      const lead = (next === on ? saved : switched) - guardedSaved + (guardedOn ? floor - sum : sum);
      if (lead < leastLead(rule, floor, t, experience.problem.slotHours)) next = guardedOn;
    }
    if (next === on) continue;
    saved = switched;
    switches.set(count++, t);
  }
  return count;
}
