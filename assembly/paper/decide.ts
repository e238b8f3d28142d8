// One unit's runs under one rule, as a list of slots: on from the first, off from the second, and so on.

import { Experience } from "../adaptive/experience.js";
import { Adviser, Rule } from "../records/rule.js";
import { CEILING, firstBoundary, FLOOR, NEITHER, startPays } from "../scan.js";
import { Ints } from "../target/arrays.js";
import { adaptAll } from "./adaptive.js";
import { AT_CEILING, AT_FLOOR, GAINS, LOSES, OFF_CEILING, OFF_FLOOR, Track } from "./track.js";

/** On from just after the last floor before a ceiling, until just after the last ceiling before a floor. */
export function decideOffline(track: Track, switches: Ints): i32 {
  let count = 0;
  let t = track.next(0, AT_CEILING);
  while (t < track.slots) {
    let start = t;
    while (start > 0 && !track.has(start - 1, AT_FLOOR)) start--;
    t = track.next(t, AT_FLOOR);
    let stop = t;
    while (!track.has(stop - 1, AT_CEILING)) stop--;
    switches.set(count++, start);
    switches.set(count++, stop);
    t = track.next(t, AT_CEILING);
  }
  return count;
}

/** The first slot from `t` on at which the adviser leaves the state `on`. */
function nextAdvice(track: Track, rule: Rule, on: bool, t: i32): i32 {
  if (rule.adviser === Adviser.never) return track.slots;
  const window = rule.window;
  const marks = window === 0 ? (on ? AT_FLOOR : AT_CEILING) : on ? OFF_CEILING : OFF_FLOOR;
  const end = track.slots - 1;
  const floor = track.floor;
  const seen = track.seen;
  for (t = track.next(t, marks); t <= end; t++) {
    if (!track.has(t, marks)) {
      t = track.next(t, marks) - 1;
      continue;
    }
    const last = min(t + window, end);
    const reach = track.reach.at(t);
    const boundary = inline.always(firstBoundary(reach, floor, seen, t + 1, last));
    if (boundary !== (on ? FLOOR : CEILING)) continue;
    if (on || rule.adviser === Adviser.firstBoundary) break;
    if (startPays(rule.threshold, reach, track.savings.at(t), floor, seen, t, last)) break;
  }
  return t;
}

function decideAdvised(track: Track, rule: Rule, switches: Ints): i32 {
  let count = 0;
  for (
    let t = nextAdvice(track, rule, false, 0);
    t < track.slots;
    t = nextAdvice(track, rule, (count & 1) === 1, t + 1)
  ) {
    switches.set(count++, t);
  }
  return count;
}

function decideGuarded(track: Track, rule: Rule, switches: Ints): i32 {
  const end = track.slots - 1;
  const floor = track.floor;
  let count = 0;
  let on = false;
  let advice = false;
  // If a whole window of idling costs less than a start, only the adviser or the end of the data can stop the unit.
  const outlastsWindow = (rule.window + 1) * track.mostLoss * (1 + 1e-9) < -floor;
  let adviceEnds = nextAdvice(track, rule, advice, 0);
  // The guard keeps a running unit on while it does not lose, and a stopped one off while it does not gain.
  for (let t = 0; t <= end; t++) {
    // Marked slots come in stretches, and a test that the processor can predict is cheaper than a search.
    const marks = on ? LOSES : GAINS;
    if (!track.has(t, marks)) {
      t = track.next(t, marks) - 1;
      continue;
    }
    while (adviceEnds <= t) {
      advice = !advice;
      adviceEnds = nextAdvice(track, rule, advice, adviceEnds + 1);
    }
    if (on && advice && outlastsWindow && t + rule.window < end) {
      t = min(adviceEnds, end - rule.window) - 1;
      continue;
    }
    const last = min(t + rule.window, end);
    const boundary: i32 = inline.always(
      firstBoundary((on ? 0 : floor) + track.savings.at(t), floor, track.seen, t + 1, last),
    );
    const next: bool = boundary === NEITHER ? advice && last < end : boundary === CEILING;
    if (next !== on) switches.set(count++, t);
    on = next;
  }
  return count;
}

/** Returns the length of the list, which is even: the end of the data closes the last run. */
export function decide(track: Track, rule: Rule, experience: Experience | null, switches: Ints): i32 {
  if (rule.adviser === Adviser.offline) return decideOffline(track, switches);
  let count: i32;
  if (rule.allowance > 0) {
    const guarded = track.spareSwitches;
    guarded.set(decideGuarded(track, rule, guarded), track.slots);
    count = adaptAll(track, rule, changetype<Experience>(experience), guarded, switches);
  } else count = rule.guarded ? decideGuarded(track, rule, switches) : decideAdvised(track, rule, switches);
  switches.set(count, track.slots);
  return count + (count & 1);
}
