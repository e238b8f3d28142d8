// The layered optimum for units that differ only in capacity, with any fuel prices and export. It drops engine limits.
import { decide } from "../../kernels/ts/decide.js";
import { Dispatcher } from "../../kernels/ts/general/dispatch.js";
import { fillReach } from "../../kernels/ts/savings.js";
import { areAlike, type GeneralProblem } from "../../model/records/problem.js";
import { OFFLINE } from "../../model/records/rule.js";
import type { Relaxation } from "./relaxation.js";

export function relaxToLayers(problem: GeneralProblem): Relaxation | undefined {
  const { slots, units, limits } = problem;
  if (
    !areAlike(units) ||
    limits.units.some(({ initialOn, fuelUse }) => initialOn || fuelUse !== limits.units[0].fuelUse)
  )
    return undefined;
  // Like units that run together are one unit of their joint capacity.
  const joint = new Dispatcher({ ...problem, units: units.slice(0, 1) });
  const [below, savings, reach] = Array.from({ length: 3 }, () => new Float64Array(slots));
  const plan = units.map(() => new Uint8Array(slots));
  let mostSaved = 0;
  for (const n of [...units.keys()].sort((a, b) => units[b].capacity - units[a].capacity)) {
    const floor = -units[n].startupCost;
    joint.high[0] += units[n].capacity;
    for (let t = 0; t < slots; t++) {
      const saved = joint.dispatch(t);
      savings[t] = saved - below[t] - units[n].runningCost;
      below[t] = saved;
    }
    fillReach(savings, slots, floor, floor, reach);
    decide({ slots, floor, savings, reach, seen: savings }, OFFLINE, plan[n]);
    for (let t = 0; t < slots; t++) if (plan[n][t]) mostSaved += savings[t] + (t > 0 && plan[n][t - 1] ? 0 : floor);
  }
  return { mostSaved, plan };
}
