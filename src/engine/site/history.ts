// Gives a problem the past that `adaptive` learns from.

import type { History, Problem } from "../../../assembly/records/problem.js";
import type { Strategy } from "../../../assembly/records/rule.js";
import type { CheckedTrace } from "../../model/public/trace.js";
import { isGeneral, isPlanned, learns } from "../../model/theory/strategies.js";
import { wallClock } from "../../model/time/months.js";
import { onlineLayout } from "../planning/layouts.js";
import { asGeneral } from "./general-problem.js";
import { MeterLog, stepsOf } from "./meter-log.js";
import { buildProblem, type Site } from "./site.js";

type Basis = Pick<Site, "plant" | "fleet" | "problem">;

/** The site on these steps. Outages are left out, since the past is looked at to learn about the present plant. */
export function pastOf({ plant, fleet, problem }: Basis, steps: CheckedTrace): Problem {
  const members = fleet.members.map((member) => ({
    ...member,
    generator: { ...member.generator, outages: undefined },
    unit: { ...member.unit, runningCost: member.generator.runningCostPerHour * steps.slotHours },
  }));
  const [sound, whole] = [
    { ...plant, gridOutages: undefined },
    { ...fleet, members },
  ];
  const past = buildProblem(sound, steps, whole, "perfect");
  return isGeneral(problem) && !isGeneral(past) ? asGeneral(past, sound, steps, whole, steps) : past;
}

/** Writes a whole trace into a log. `each` gets every slot's offset. */
export function writeLog(log: MeterLog, trace: CheckedTrace, each?: (t: number, offset: number) => void): void {
  const wallOf = wallClock(trace);
  for (let t = 0; t < trace.loadKw.length; t++) {
    const offset = log.add(wallOf(t), trace, t);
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
  const log = new MeterLog(trace.slotHours);
  writeLog(log, trace, (t, offset) => ([known[t], offsets[t]] = [log.length, offset]));
  return {
    past: pastOf(
      site,
      log.trace(trace, () => 0),
    ),
    stepsPerDay,
    dropped: 0,
    known,
    offsets,
  };
}

/** The site's problem, with what these strategies need to learn and to plan. */
export function problemFor(site: Site, strategies: readonly Strategy[]): Problem {
  const { problem } = site;
  if (strategies.some(learns)) problem.history ??= historyOf(site, site.trace);
  if (strategies.some(isPlanned) && isGeneral(problem)) problem.layout ??= onlineLayout(site.fleet, problem);
  return problem;
}
