// Applies one event of a unit that learns to a block of runs. Its shadow has played the slot already.

import { leastLead } from "../adaptive/accounts.js";
import { CEILING, FLOOR } from "../scan.js";
import { LANES, lanesAtLeast } from "./lanes.js";
import { Event, Machine } from "./machine.js";
import { Scanner } from "./scanner.js";

/** The runs, of `lanes`, in which the window and experience would have the unit on. */
function wishes(scanner: Scanner, event: Event, lanes: u64, end: i32): u64 {
  if (event.offLow === CEILING) return lanes;
  if (event.offHigh === FLOOR) return 0;
  const last = min(event.slot + event.machine.rule.window, end);
  scanner.walk(event, lanes, (event.saving > 0 ? event.machine.floor : 0) + event.saving, last);
  const open = lanes & ~(scanner.floorFirst | scanner.ceilingFirst);
  if (open === 0 || last === end) return scanner.ceilingFirst;
  const advised = isNaN(event.reach)
    ? changetype<Machine>(event.machine.shadow).on
    : lanesAtLeast(scanner.levels, -event.reach);
  return scanner.ceilingFirst | (open & advised);
}

/** Has the runs of `straying` follow `guarded` where their lead is below `least`, and notes the lowest lead. */
function keepPromise(event: Event, next: u64, straying: u64, least: f64): u64 {
  const machine = event.machine;
  const shadow = changetype<Machine>(machine.shadow);
  const sum = event.before + event.saving;
  let lowest: f64 = Infinity;
  for (let lane = 0; lane < LANES; lane++) {
    const bit = (1 as u64) << lane;
    let saved = machine.saved.at(lane);
    if ((next ^ machine.on) & bit) saved += next & bit ? machine.floor - event.before : event.before;
    let lead = saved - shadow.saved.at(lane);
    if ((next ^ shadow.on) & bit) lead += shadow.on & bit ? machine.floor - sum : sum;
    if (straying & bit && lead < least) next ^= bit;
    if (lead < lowest) lowest = lead;
  }
  machine.leastLead = lowest;
  return next;
}

export function nextLearnedStates(scanner: Scanner, event: Event, end: i32): u64 {
  const machine = event.machine;
  const lanes = event.saving > 0 ? ~machine.on : machine.on;
  if (lanes === 0) return machine.on;
  const next = (machine.on & ~lanes) | wishes(scanner, event, lanes, end);
  const straying = lanes & (next ^ changetype<Machine>(machine.shadow).on);
  if (straying === 0) return next;
  // A slot costs a lead at most its δ and a start, so the runs need a look only now and then.
  machine.leastLead += machine.floor - abs(event.saving) - 1e-12 * abs(event.before);
  const least = leastLead(machine.rule, machine.floor, event.slot + 1, scanner.forecasts.problem.slotHours);
  return machine.leastLead > least ? next : keepPromise(event, next, straying, least);
}
