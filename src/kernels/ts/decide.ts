// One unit's state in every slot, under one rule.

import type { Experience } from "../../../assembly/adaptive/experience.js";
import { Adviser, neverRuns, type Rule } from "../../../assembly/records/rule.js";
import { adaptAll } from "./adaptive.js";
import { decideOffline } from "./offline.js";
import type { Track } from "./savings.js";
import { advise, CEILING, guard, NEITHER } from "./scan.js";

/** A slot, from `t` on, before which a unit in the same state as its adviser cannot switch. */
export type Holds = (on: boolean, t: number) => number;

/** While Δ stays at the boundary that agrees with the unit's state, no forecast matters. */
function measuredHolds({ floor, reach, slots }: Track): Holds {
  return (on, t) => {
    if (on) while (t < slots && reach[t] > 0) t++;
    else while (t < slots && reach[t] <= floor) t++;
    return t;
  };
}

function decideOnline(track: Track, rule: Rule, states: Uint8Array, holds: Holds): void {
  const { slots, floor, savings, reach, seen, reveal } = track;
  const end = slots - 1;
  const { window, guarded } = rule;
  let revealed = 0;
  let advice = false;
  let on = false;
  let since = 0;
  for (let t = 0; t < slots; t++) {
    if (on === advice) t = holds(on, t);
    if (t > end) break;
    const last = Math.min(t + window, end);
    if (last >= revealed && reveal) revealed = reveal(Math.max(revealed, t + 1), last + 1);
    advice = advise(rule, advice, reach[t], savings[t], floor, seen, t, last);
    const settled: number = guarded ? guard(on, savings[t], floor, seen, t, last, last === end) : NEITHER;
    if (on === (settled === NEITHER ? advice : settled === CEILING)) continue;
    states.fill(on ? 1 : 0, since, t);
    on = !on;
    since = t;
  }
  states.fill(on ? 1 : 0, since, slots);
}

interface Known {
  /** A rule that learns needs it. */
  experience?: Experience;
  holds?: Holds;
}

export function decide(
  track: Track,
  rule: Rule,
  states: Uint8Array,
  { experience, holds = measuredHolds(track) }: Known = {},
): void {
  if (rule.allowance > 0) track.reveal?.(0, track.slots);
  if (rule.adviser === Adviser.offline) decideOffline(track, states);
  else if (neverRuns(rule)) states.fill(0, 0, track.slots);
  else decideOnline(track, rule, states, holds);
  if (rule.allowance > 0 && experience) adaptAll(track, rule, experience, states);
}
