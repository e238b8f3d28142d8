// The paper's mixed-integer model as anyone would first write it: the baseline for speed, and a check on `optimal`.

import loadHighs from "highs";
import type { Plant, Trace } from "../src/index.js";

const term = (coefficient: number, name: string): string =>
  `${coefficient < 0 ? "-" : "+"} ${Math.abs(coefficient)} ${name}`;

export function plainModel(plant: Plant, trace: Trace): string {
  const hours = trace.slotHours ?? 1;
  const units = plant.generators.flatMap((generator) => Array.from({ length: generator.count ?? 1 }, () => generator));
  const [objective, rows, binaries]: string[][] = [[], [], []];
  for (let t = 0; t < trace.loadKw.length; t++) {
    objective.push(term(trace.pricePerKwh[t] * hours, `v${t}`), term((plant.heatPricePerKwh ?? 0) * hours, `s${t}`));
    units.forEach((unit, n) => {
      const [u, y, z] = ["u", "y", "z"].map((letter) => `${letter}${n}_${t}`);
      objective.push(
        term(unit.energyCostPerKwh * hours, u),
        term(unit.runningCostPerHour * hours, y),
        term(unit.startupCost, z),
      );
      rows.push(`${u} - ${unit.capacityKw} ${y} <= 0`, `${z} - ${y} ${t > 0 ? `+ y${n}_${t - 1}` : ""} >= 0`);
      binaries.push(y);
    });
    const net = Math.max(0, trace.loadKw[t] - (trace.renewableKw?.[t] ?? 0));
    rows.push(`v${t} ${units.map((_, n) => `+ u${n}_${t}`).join(" ")} = ${net}`);
    rows.push(
      `s${t} ${units.map((unit, n) => term(unit.heatRecovery ?? 0, `u${n}_${t}`)).join(" ")} >= ${trace.heatKw?.[t] ?? 0}`,
    );
  }
  return ["Minimize", ...objective, "Subject To", ...rows, "Binary", ...binaries, "End"].join("\n");
}

/** A function from a model in LP format to its least cost. `gap` left out is HiGHS's default, 0.01 %. */
export async function highsSolver(gap?: number): Promise<(model: string) => number> {
  const highs = await (loadHighs as unknown as typeof loadHighs.default)();
  return (model) => {
    const solution = highs.solve(model, gap === undefined ? {} : { mip_rel_gap: gap });
    if (solution.Status !== "Optimal") throw new Error(`HiGHS ended with "${solution.Status}"`);
    return solution.ObjectiveValue;
  };
}
