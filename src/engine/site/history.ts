// Gives a problem the past that `adaptive` learns from.
import type { CheckedTrace } from "../../model/public/trace.js";
import type { History, Problem } from "../../model/records/problem.js";
import { learns, type Strategy } from "../../model/records/rule.js";
import { HOUR, slotClock } from "../../model/time/clock.js";
import { Diary, stepsOf } from "./diary.js";
import { buildProblem, type Site } from "./site.js";

type Basis = Pick<Site, "plant" | "fleet">;

export function pastOf({ plant, fleet }: Basis, steps: CheckedTrace): Problem {
  const members = fleet.members.map((member) => ({
    ...member,
    generator: { ...member.generator, outages: undefined },
    unit: { ...member.unit, runningCost: member.generator.runningCostPerHour * steps.slotHours },
  }));
  return buildProblem(plant, steps, { ...fleet, members }, "perfect");
}

/** Writes a whole trace into a diary. `each` gets every slot's offset. */
export function writeDiary(diary: Diary, trace: CheckedTrace, each?: (t: number, offset: number) => void): void {
  const timeOf = slotClock(trace);
  for (let t = 0; t < trace.loadKw.length; t++) {
    const offset = diary.add(timeOf?.(t).wall ?? Math.round(t * trace.slotHours * HOUR), trace, t);
    each?.(t, offset);
  }
}

export function historyOf(site: Basis, trace: CheckedTrace): History {
  const { stepHours, stepsPerDay } = stepsOf(trace.slotHours);
  const [known, offsets] = [new Float64Array(trace.loadKw.length), new Float64Array(trace.loadKw.length).fill(-1)];
  if (stepHours === trace.slotHours && !trace.clockChanges?.length) {
    for (let t = 0; t < known.length; t++) known[t] = t + 1;
    return { past: pastOf(site, trace), stepsPerDay, dropped: 0, known, offsets };
  }
  const diary = new Diary(trace.slotHours);
  writeDiary(diary, trace, (t, offset) => ([known[t], offsets[t]] = [diary.length, offset]));
  return {
    past: pastOf(
      site,
      diary.trace(trace, () => 0),
    ),
    stepsPerDay,
    dropped: 0,
    known,
    offsets,
  };
}

/** The site's problem, with its history if any of these strategies learns. */
export function problemFor(site: Site, strategies: readonly Strategy[]): Problem {
  if (strategies.some(learns)) site.problem.history ??= historyOf(site, site.trace);
  return site.problem;
}
