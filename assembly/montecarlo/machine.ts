// A machine is one unit under one strategy. An event is a slot at which its state may change in some run.

import { Job } from "../job.js";
import { Rule } from "../records/rule.js";
import { allocate, Doubles, doubles } from "../target/arrays.js";
import { LANES } from "./lanes.js";

/** What the errors, whatever they are, leave possible. */
export const NO: i8 = 0;
export const MAYBE: i8 = 1;
export const YES: i8 = 2;

/** Sets of states. */
export const CAN_BE_OFF = 1;
export const CAN_BE_ON = 2;

@unmanaged
export class Machine {
  /** The runs in which the adviser is on, and those in which the unit is. */
  advice!: u64;
  on!: u64;
  /** The runs whose walk in `fallingSlot` is known to have met the floor first. */
  falling!: u64;
  starts!: f64;
  floor!: f64;
  /** The sieve's running values: Δ, and the sum of δ. */
  level!: f64;
  total!: f64;
  /** For a unit that learns: no run's lead over `guarded` is below this. */
  leastLead!: f64;
  fallingSlot!: i32;
  adviceStates!: i32;
  states!: i32;
  unit!: i32;
  strategy!: i32;
  rule!: Rule;
  /** What the unit has saved in each run. */
  saved!: Doubles;
  /** For a unit that learns: `guarded`, run beside it. */
  shadow!: Machine | null;

  /** Readies it for the next block of runs. */
  reset(): void {
    memory.fill(changetype<usize>(this.saved), 0, 8 * LANES);
    this.advice = this.on = this.falling = 0;
    this.starts = this.leastLead = 0;
    if (this.shadow) changetype<Machine>(this.shadow).reset();
  }
}

@unmanaged
export class Event {
  /** The measured Δ(t−1) + δ(t), or for a unit that learns D̂. Then δ(t), and the sum of δ before t. */
  reach!: f64;
  saving!: f64;
  before!: f64;
  slot!: i32;
  machine!: Machine;
  /** Whether the adviser starts where it is off, and stops where it is on. */
  starts!: i8;
  stops!: i8;
  /** The lowest and highest answer of the guard, for a unit that is off and for one that is on. */
  offLow!: i8;
  offHigh!: i8;
  onLow!: i8;
  onHigh!: i8;
}

export const EVENT_BYTES: usize = 40;

export function machineAt(machines: Machine, index: i32): Machine {
  return changetype<Machine>(changetype<usize>(machines) + (index as usize) * offsetof<Machine>());
}

export function eventAt(events: usize, index: i32): Event {
  return changetype<Event>(events + (index as usize) * EVENT_BYTES);
}

/** A machine for each unit, for each strategy in turn. */
export function createMachines(problem: Job): Machine {
  const machines = changetype<Machine>(allocate(problem.strategies.length * problem.unitCount * offsetof<Machine>()));
  for (let s = 0; s < problem.strategies.length; s++) {
    for (let n = 0; n < problem.unitCount; n++) {
      const machine = machineAt(machines, s * problem.unitCount + n);
      machine.unit = n;
      machine.strategy = s;
      machine.rule = problem.strategies[s][n];
      machine.floor = -problem.unit(n).startupCost;
      machine.saved = doubles(LANES);
      if (machine.rule.allowance === 0) continue;
      const shadow = changetype<Machine>(allocate(offsetof<Machine>()));
      memory.copy(changetype<usize>(shadow), changetype<usize>(machine), offsetof<Machine>());
      shadow.saved = doubles(LANES);
      machine.shadow = shadow;
    }
  }
  return machines;
}
