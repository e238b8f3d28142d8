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

/** While Δ stays at the boundary that agrees with the unit's state, no forecast matters. Returns the first slot after that. */
function holdWhileSettled({ floor, reach, slots }: Track, on: boolean, from: number, states: Uint8Array): number {
  let t = from;
  if (on) while (t < slots && reach[t] > 0) t++;
  else while (t < slots && reach[t] <= floor) t++;
  if (t > from) states.fill(on ? 1 : 0, from, t);
  return t;
}

function decideOnline(track: Track, rule: Rule, states: Uint8Array, initialOn: boolean): void {
  const { slots, floor, savings, reach, seen, reveal } = track;
  const end = slots - 1;
  const { window, guarded } = rule;
  let revealed = 0;
  let advice = initialOn;
  let on = initialOn;
  for (let t = 0; t < slots; t++) {
    if (on === advice) t = holdWhileSettled(track, on, t, states);
    if (t > end) return;
    const last = Math.min(t + window, end);
    if (last >= revealed && reveal) revealed = reveal(Math.max(revealed, t + 1), last + 1);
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
  if (rule.allowance > 0) track.reveal?.(0, track.slots);
  if (rule.adviser === Adviser.offline) decideOffline(track, states);
  else if (neverRuns(rule)) states.fill(0, 0, track.slots);
  else decideOnline(track, rule, states, initialOn);
  if (rule.allowance > 0 && experience) adaptAll(track, rule, experience, states);
}
