// Checks one unit against its limits, straight from the plant file's numbers.
import type { PlantUnit } from "../model/plant.js";
import type { ScheduleSeries } from "../model/results.js";
import { amount, exceeds, type Findings } from "./findings.js";

export function auditUnit(
  findings: Findings,
  { name, generator }: PlantUnit,
  series: ScheduleSeries["units"][number],
): void {
  const { on, outputKw } = series;
  const { capacityKw } = generator;
  for (let t = 0; t < on.length; t++) {
    const fault = (rule: string, message: string): void => findings.add(t, rule, message, name);
    const output = outputKw[t];
    if (on[t] !== 0 && on[t] !== 1) fault("state", `its state is ${on[t]}, which is neither 0 nor 1`);
    if (!on[t] && exceeds(Math.abs(output), 0)) fault("state", `it makes ${amount(output)} kW while off`);
    if (exceeds(output, capacityKw)) fault("capacity", `it makes ${amount(output)} kW, above its ${capacityKw} kW`);
    if (on[t] && exceeds(0, output)) fault("min-output", `it makes ${amount(output)} kW, below 0 kW`);
  }
}
