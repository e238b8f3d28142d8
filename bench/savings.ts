// Not speed, but what the policies save. These figures are the same on every machine.

import { createEngine, loadPlant } from "../src/node.js";
import { hasCampus, NEEDS_SHARED, percent, report, sharedYear } from "./harness.js";
import { listYears } from "./whole-sites.js";

export async function savings(): Promise<void> {
  if (!hasCampus) return report("Shares of the optimum's saving", NEEDS_SHARED);
  const engine = await createEngine();
  for (const name of ["campus", "hospital", "district", "spot"]) {
    const site = { plant: loadPlant(`../shared/traces/${name}-plant.json`), trace: sharedYear(`${name}-year.csv`) };
    for (const window of [3, 0]) {
      const { policies } = engine.compare({ ...site, window });
      const shares = ["adaptive", "guarded"].map((wanted) =>
        percent(policies.find(({ policy }) => policy === wanted)?.shareOfOptimum),
      );
      report(`The ${name} year at w = ${window}: \`adaptive\`, \`guarded\``, shares.join(", "));
    }
  }
  for (const { name, gridOnly, bestKnown, ...site } of listYears()) {
    const { policies, optimum } = engine.compare({ plant: site.plant, trace: site.trace });
    const costs = ["adaptive", "guarded"].map(
      (wanted) => policies.find(({ policy }) => policy === wanted)?.cost.total ?? 0,
    );
    const shares = [...costs, optimum.bestCost, optimum.lowerBound].map((cost) =>
      percent((gridOnly - cost) / (gridOnly - bestKnown)),
    );
    report(`With ${name}: \`adaptive\`, \`guarded\`, the quick search, its bound`, shares.join(", "));
  }
}
