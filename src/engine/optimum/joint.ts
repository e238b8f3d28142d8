// A dynamic programme over the joint states of all units. It drops only the ramps.
//
// A unit's states form a ring: `minUp` of being on, then `minDown` of being off. In each slot it moves on by one, and
// only in the last state of either kind may it stay.
import { Dispatcher, roomIn } from "../../kernels/ts/general/dispatch.js";
import { SLACK } from "../../kernels/ts/general/operator.js";
import type { GeneralProblem } from "../../model/records/problem.js";
import { fixedState, type Relaxation } from "./relaxation.js";

interface Ring {
  up: number;
  size: number;
  /** What one step on this ring adds to the number of a joint state. */
  stride: number;
}

/** A dispatch takes about this many steps for each unit. */
const DISPATCH_STEPS = 12;

/** What each set of running units saves in the slot. */
function fillGains(
  problem: GeneralProblem,
  dispatcher: Dispatcher,
  trips: readonly number[],
  t: number,
  gains: Float64Array,
): void {
  const { units, limits } = problem;
  let [mustRun, mustRest] = [0, 0];
  for (let n = 0; n < units.length; n++) {
    const state = fixedState(problem, n, trips[n], t);
    if (state === 1) mustRun |= 1 << n;
    if (state === 0) mustRest |= 1 << n;
  }
  const room = roomIn(problem, t) * SLACK;
  for (let set = 0; set < gains.length; set++) {
    let least = 0;
    let running = 0;
    for (let n = 0; n < units.length; n++) {
      const on = (set >> n) & 1;
      least += dispatcher.low[n] = on * limits.units[n].minOutput;
      dispatcher.high[n] = on * units[n].capacity;
      running += on * units[n].runningCost;
    }
    gains[set] = least > room || set & mustRest || ~set & mustRun ? -Infinity : dispatcher.dispatch(t) - running;
  }
}

/** Moves one unit on by a slot, in every joint state. `stayed` gets a bit for each state that is best reached by staying. */
function turn(
  { up, size, stride }: Ring,
  startupCost: number,
  from: Float64Array,
  to: Float64Array,
  stayed: Uint8Array,
  at: number,
): void {
  for (let base = 0; base < from.length; base += size * stride) {
    for (let place = 0; place < size; place++) {
      const back = place === 0 ? (size - 1) * stride : -stride;
      const cost = place === 0 ? startupCost : 0;
      const mayStay = place === up - 1 || place === size - 1;
      for (let state = base + place * stride, end = state + stride; state < end; state++) {
        const moved = from[state + back] - cost;
        const stays = mayStay && from[state] >= moved;
        to[state] = stays ? from[state] : moved;
        if (stays) stayed[(at + state) >>> 3] |= 1 << ((at + state) & 7);
      }
    }
  }
}

/** Undefined if it would take more than `budget` steps. */
export function relaxRamps(problem: GeneralProblem, trips: readonly number[], budget: number): Relaxation | undefined {
  const { slots, units, limits } = problem;
  let states = 1;
  const rings = limits.units.map(({ minUp, minDown }): Ring => {
    const up = Math.min(minUp, slots);
    const ring = { up, size: up + Math.min(minDown, slots), stride: states };
    states *= ring.size;
    return ring;
  });
  if (slots * (units.length + 1) * (states + DISPATCH_STEPS * 2 ** units.length) > budget) return undefined;

  const placeOf = (state: number, { size, stride }: Ring): number => Math.floor(state / stride) % size;
  const running = new Int32Array(states).map((_, state) =>
    rings.reduce((set, ring, n) => set | (+(placeOf(state, ring) < ring.up) << n), 0),
  );
  const stayed = new Uint8Array(Math.ceil((slots * units.length * states) / 8));
  const gains = new Float64Array(2 ** units.length);
  const dispatcher = new Dispatcher(problem);
  let [best, spare] = [new Float64Array(states).fill(-Infinity), new Float64Array(states)];
  best[
    rings.reduce((state, { up, size, stride }, n) => state + ((limits.units[n].initialOn ? up : size) - 1) * stride, 0)
  ] = 0;
  for (let t = 0; t < slots; t++) {
    for (let n = 0; n < units.length; n++) {
      turn(rings[n], units[n].startupCost, best, spare, stayed, (t * units.length + n) * states);
      [best, spare] = [spare, best];
    }
    fillGains(problem, dispatcher, trips, t, gains);
    for (let state = 0; state < states; state++) best[state] += gains[running[state]];
  }

  const mostSaved = best.reduce((most, value) => Math.max(most, value));
  const plan = units.map(() => new Uint8Array(slots));
  for (let t = slots - 1, state = best.indexOf(mostSaved); t >= 0; t--) {
    for (let n = units.length - 1; n >= 0; n--) {
      const { up, size, stride } = rings[n];
      const place = placeOf(state, rings[n]);
      plan[n][t] = place < up ? 1 : 0;
      const bit = (t * units.length + n) * states + state;
      if (!((stayed[bit >>> 3] >> (bit & 7)) & 1)) state += place === 0 ? (size - 1) * stride : -stride;
    }
  }
  return { mostSaved, plan };
}
