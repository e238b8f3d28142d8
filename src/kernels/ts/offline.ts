// The optimum of one unit.

import type { Track } from "./savings.js";

/** Walks back from the end: a slot at a boundary takes that boundary's state, and any other follows the next slot. */
export function decideOffline(
  { slots, floor, reach }: Pick<Track, "slots" | "floor" | "reach">,
  states: Uint8Array,
): void {
  let on = false;
  for (let t = slots - 1; t >= 0; t--) {
    on = reach[t] > floor && (reach[t] >= 0 || on);
    states[t] = on ? 1 : 0;
  }
}
