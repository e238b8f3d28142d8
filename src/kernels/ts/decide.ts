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

function decideOnline(
  { slots, floor, savings, reach, seen }: Track,
  rule: Rule,
  states: Uint8Array,
  initialOn: boolean,
): void {
  const end = slots - 1;
  let advice = initialOn;
  let on = initialOn;
  for (let t = 0; t < slots; t++) {
    const last = Math.min(t + rule.window, end);
    advice = advise(rule, advice, reach[t], savings[t], floor, seen, t, last);
    const settled: number = rule.guarded ? guard(on, savings[t], floor, seen, t, last, last === end) : NEITHER;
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
  if (rule.adviser === Adviser.offline) decideOffline(track, states);
  else if (neverRuns(rule)) states.fill(0, 0, track.slots);
  else decideOnline(track, rule, states, initialOn);
  if (rule.allowance > 0 && experience) adaptAll(track, rule, experience, states);
}
