import { Adviser, neverRuns, type Rule } from "../../model/records/rule.js";
import { adaptAll } from "./adaptive/decide.js";
// One unit's state in every slot, under one rule.
import type { Experience } from "./adaptive/experience.js";
import type { Track } from "./savings.js";
import { advise, CEILING, guard, NEITHER } from "./scan.js";

/** Walks back from the end: a slot at a boundary takes that boundary's state, and any other follows the next slot. */
function decideOffline({ slots, floor, reach }: Track, states: Uint8Array): void {
  let on = false;
  for (let t = slots - 1; t >= 0; t--) {
    on = reach[t] > floor && (reach[t] >= 0 || on);
    states[t] = on ? 1 : 0;
  }
}

/** Keeps the state for as long as no forecast could change it, and returns the first slot in which one could. */
function holdWhileSettled(
  { slots, floor, savings, reach }: Track,
  guarded: boolean,
  on: boolean,
  t: number,
  states: Uint8Array,
): number {
  if (on) while (t < slots && reach[t] >= 0 && reach[t] > floor && (!guarded || savings[t] > 0)) states[t++] = 1;
  else while (t < slots && reach[t] <= floor && (!guarded || savings[t] <= 0)) states[t++] = 0;
  return t;
}

function decideOnline(track: Track, rule: Rule, states: Uint8Array, initialOn: boolean): void {
  const { slots, floor, savings, reach, seen, reveal } = track;
  const end = slots - 1;
  const { window, guarded } = rule;
  let advice = initialOn;
  let on = initialOn;
  for (let t = 0; t < slots; t++) {
    if (on === advice && !(on && rule.adviser === Adviser.never)) t = holdWhileSettled(track, guarded, on, t, states);
    if (t > end) return;
    const last = Math.min(t + window, end);
    reveal?.(t, last);
    advice = advise(rule, advice, reach[t], savings[t], floor, seen, t, last);
    const settled: number = guarded ? guard(on, savings[t], floor, seen, t, last, last === end) : NEITHER;
    on = settled === NEITHER ? advice : settled === CEILING;
    states[t] = on ? 1 : 0;
  }
}

/** A rule that learns needs `experience`. */
export function decide(
  track: Track,
  rule: Rule,
  states: Uint8Array,
  { initialOn = false, experience }: { initialOn?: boolean; experience?: Experience } = {},
): void {
  if (rule.allowance > 0) track.reveal?.(0, track.slots - 1);
  if (rule.adviser === Adviser.offline) decideOffline(track, states);
  else if (neverRuns(rule)) states.fill(0, 0, track.slots);
  else decideOnline(track, rule, states, initialOn);
  if (rule.allowance > 0 && experience) adaptAll(track, rule, experience, states);
}
