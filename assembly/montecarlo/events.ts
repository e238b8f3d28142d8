// Applies one event to a block of runs, scanning only where the sieve left the answer open.
import { FIRST_BOUNDARY } from "../problem";
import { CEILING, FLOOR, NEITHER } from "../scan";
import { Event, MAYBE, YES } from "./machine";
import { Scanner } from "./scanner";

function nextAdvice(scanner: Scanner, event: Event, last: i32): u64 {
  const on = event.machine.advice;
  let starts: u64 = event.starts === YES ? ~on : 0;
  let stops: u64 = event.stops === YES ? on : 0;
  const mayStart: u64 = event.starts === MAYBE ? ~on : 0;
  const mayStop: u64 = event.stops === MAYBE ? on : 0;
  if (event.machine.rule.adviser !== FIRST_BOUNDARY && mayStart !== 0)
    starts |= scanner.thresholdStarts(event, mayStart, mayStop, last);
  else if ((mayStart | mayStop) !== 0) {
    scanner.firstBoundary(event, mayStart | mayStop, event.reach, last);
    starts |= mayStart & scanner.ceilingFirst;
  }
  stops |= mayStop & scanner.floorFirst;
  return (on | starts) & ~stops;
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
