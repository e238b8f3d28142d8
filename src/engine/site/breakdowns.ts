// Random breakdowns. A unit's depend only on the seed, the run, and its generator's name and its number there, so plants
// of different sizes meet the same ones.

import { runKey } from "../../../assembly/forecaster.js";
import { mix } from "../../../assembly/random.js";
import type { GeneralProblem } from "../../../assembly/records/problem.js";
import { seededRandom } from "../../model/helpers/random.js";
import { generatorName } from "../../model/public/plant.js";
import { HOURS_IN_YEAR } from "../../model/theory/money.js";
import { hasBreakdowns, mayBreak } from "../../model/theory/stops.js";
import { isGeneral } from "../../model/theory/strategies.js";
import { asGeneral } from "./general-problem.js";
import { NO_BREAKDOWNS, type Site } from "./site.js";

/** For one unit: the chances in a slot that it fails and that it is mended, and what sets its draws apart. */
export interface Chain {
  fails: number;
  mends: number;
  key: number;
}

/** In merit order. Undefined for a plant that never breaks down. */
export function chainsOf({ plant, fleet, problem }: Site): Chain[] | undefined {
  if (!hasBreakdowns(plant)) return undefined;
  const chains = plant.generators.flatMap((generator, g) => {
    const { perYear = 0, meanHours = 0 } = generator.breakdowns ?? {};
    const [up, name] = [HOURS_IN_YEAR / perYear - meanHours, generatorName(generator, g)];
    // A stop that is shorter than a slot takes a whole one, and comes that much less often.
    const slotHours = Math.min(problem.slotHours, up, meanHours);
    let key = 0;
    for (let i = 0; i < name.length; i++) key = mix(key + name.charCodeAt(i));
    return Array.from({ length: generator.count ?? 1 }, (_, i) =>
      mayBreak(generator)
        ? { fails: slotHours / up, mends: slotHours / meanHours, key: mix(key + i) }
        : { fails: 0, mends: 1, key },
    );
  });
  return fleet.members.map(({ position }) => chains[position]);
}

/** The site as a study of its breakdowns needs it. The paper's layers cannot lose a unit. */
export function breakable(site: Site): Site {
  const { plant, trace, fleet, problem } = site;
  if (!hasBreakdowns(plant)) return site;
  return {
    ...site,
    problem: isGeneral(problem) ? problem : asGeneral(problem, plant, trace, fleet, trace),
    notices: site.notices.filter((notice) => notice !== NO_BREAKDOWNS),
  };
}

/** Where breakdowns begin and end, in turn. A run starts in the chain's steady state. */
export function drawFailures({ fails, mends, key }: Chain, slots: number, seed: number, run: number): Int32Array {
  const random = seededRandom(runKey(seed, run) ^ key);
  const edges = random() < fails / (fails + mends) ? [0] : [];
  for (let t = 0; fails > 0 && t < slots;) {
    t += 1 + Math.floor(Math.log(1 - random()) / Math.log1p(edges.length % 2 === 0 ? -fails : -mends));
    if (t < slots || edges.length % 2 === 1) edges.push(Math.min(t, slots));
  }
  return Int32Array.from(edges);
}

/** It shares the history and the layout, so those must be there already. */
export function withFailures(
  problem: GeneralProblem,
  chains: readonly Chain[],
  seed: number,
  run: number,
): GeneralProblem {
  const units = problem.limits.units.map((unit, n) => ({
    ...unit,
    failures: drawFailures(chains[n], problem.slots, seed, run),
  }));
  return { ...problem, limits: { ...problem.limits, units } };
}
