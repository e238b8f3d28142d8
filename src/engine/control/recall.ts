import { plural } from "../../model/helpers/words.js";
import type { ControlStep } from "../../model/public/control.js";
import { InputError } from "../../model/public/errors.js";
import { ANY_OUTPUT, isGeneral, type Problem } from "../../model/records/problem.js";
// What each unit remembers as a slot begins: from the last slot, from the plant's initial state, or from a resume.
import type { Fleet } from "../site/fleet.js";
import type { Memory, UnitMemory } from "./state.js";

function checkResume({ members }: Fleet, { on, outputKw }: NonNullable<ControlStep["resume"]>): void {
  if (on.length !== members.length || (outputKw ?? on).length !== members.length) {
    throw new InputError(
      "resume",
      `the plant has ${plural(members.length, "unit")}. Give a value for each, in the order of the plant file.`,
    );
  }
  for (const { position, unit } of members) {
    const most = on[position] ? unit.capacity : 0;
    if (outputKw && outputKw[position] > most)
      throw new InputError(`resume.outputKw[${position}]`, `this unit can make at most ${most} kW. Correct it.`);
  }
}

/** In merit order. */
export function recall(
  fleet: Fleet,
  problem: Problem,
  memory: Memory | undefined,
  slot: number,
  resume: ControlStep["resume"],
): UnitMemory[] {
  if (resume) checkResume(fleet, resume);
  return fleet.members.map(({ position, unit }, n) => {
    const limits = isGeneral(problem) ? problem.limits.units[n] : undefined;
    const fresh = (on: boolean, hold: number, outputKw: number): UnitMemory => ({
      level: on ? 0 : -unit.startupCost,
      advice: on,
      wish: on,
      on,
      hold,
      outputKw,
    });
    const known =
      memory?.units[position] ??
      fresh(limits?.initialOn ?? false, limits?.initialHold ?? 0, limits?.initialOutput ?? 0);
    if (!resume) return known;
    const on = resume.on[position];
    const missed = slot - (memory ? memory.answer.slot + 1 : 0);
    // A unit in another state than it was left in may have switched in the slot just gone.
    const hold = on === known.on ? known.hold - missed : ((on ? limits?.minUp : limits?.minDown) ?? 1) - 1;
    const output = resume.outputKw?.[position];
    return fresh(
      on,
      Math.max(0, hold),
      !on ? 0 : output === undefined ? ANY_OUTPUT : Math.max(output, limits?.minOutput ?? 0),
    );
  });
}
