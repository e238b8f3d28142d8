// Schedules the built-in year, and checks the result. Run: node examples/schedule.mjs
import { createEngine, examplePlant, exampleTrace } from "gridchase";

const engine = await createEngine();
const site = { plant: examplePlant(), trace: exampleTrace() };
const { saving, units, series } = engine.schedule({ ...site, policy: "guarded", window: "3h" });

console.log(`Saves ${Math.round(saving)} against buying everything.`);
for (const { name, starts, runHours } of units) console.log(`${name}: ${starts} starts, ${runHours} hours on`);
console.log(`The audit finds ${engine.audit({ ...site, series }).violationCount} violations.`);
