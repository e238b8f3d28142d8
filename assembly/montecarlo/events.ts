// Applies one event to a block of runs, scanning only where the sieve left the answer open.

import { Adviser } from "../records/rule.js";
import { CEILING, FLOOR, NEITHER } from "../scan.js";
import { Event, MAYBE, YES } from "./machine.js";
import { Scanner } from "./scanner.js";

/**
 * The runs whose walk met the floor first in the last slot, and so must again: where a unit earns nothing, no forecast
 * can have been lower than what is now measured.
 */
function stillFalling(scanner: Scanner, event: Event): u64 {
  const machine = event.machine;
  const forecasts = scanner.forecasts;
  const earnsNothing = !forecasts.general && event.saving <= -forecasts.problem.unit(machine.unit).runningCost;
  return earnsNothing && machine.fallingSlot === event.slot - 1 ? machine.falling : 0;
}

function nextAdvice(scanner: Scanner, event: Event, last: i32): u64 {
  const machine = event.machine;
  const on = machine.advice;
  let falling = stillFalling(scanner, event);
  let starts: u64 = event.starts === YES ? ~on : 0;
  const mayStart: u64 = event.starts === MAYBE ? ~on & ~falling : 0;
  const mayStop: u64 = event.stops === MAYBE ? on & ~falling : 0;
  if (machine.rule.adviser !== Adviser.firstBoundary && mayStart !== 0)
    starts |= scanner.thresholdStarts(event, mayStart, mayStop, last);
  else if ((mayStart | mayStop) !== 0) {
    scanner.firstBoundary(event, mayStart | mayStop, event.reach, last);
    starts |= mayStart & scanner.ceilingFirst;
  }
  falling |= (mayStart | mayStop) & scanner.floorFirst;
  machine.falling = falling;
  machine.fallingSlot = event.slot;
  return (on | starts) & ~(event.stops === YES ? on : falling);
}

/** The runs, of `lanes`, in which the guard has the unit on. Its answer is known to lie from `low` to `high`. */
function guard(
  scanner: Scanner,
  event: Event,
  lanes: u64,
  level: f64,
  low: i32,
  high: i32,
  advice: u64,
  last: i32,
): u64 {
  const on: u64 = low === CEILING ? lanes : low === NEITHER ? lanes & advice : 0;
  const off: u64 = high === FLOOR ? lanes : high === NEITHER ? lanes & ~advice : 0;
  const open = lanes & ~(on | off);
  if (open === 0) return on;
  scanner.firstBoundary(event, open, level, last);
  return on | scanner.ceilingFirst | (open & advice & ~scanner.floorFirst);
}

/** The runs in which the unit is on after the event. `end` is the last slot of the data. */
export function nextStates(scanner: Scanner, event: Event, end: i32): u64 {
  const machine = event.machine;
  const last = min(event.slot + machine.rule.window, end);
  machine.advice = nextAdvice(scanner, event, last);
  if (!machine.rule.guarded) return machine.advice;
  const advice: u64 = last === end ? 0 : machine.advice;
  const started = guard(
    scanner,
    event,
    ~machine.on,
    machine.floor + event.saving,
    event.offLow,
    event.offHigh,
    advice,
    last,
  );
  return started | guard(scanner, event, machine.on, event.saving, event.onLow, event.onHigh, advice, last);
}
