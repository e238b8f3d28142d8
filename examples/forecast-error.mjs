// What forecast error costs two policies, on all cores. Run: node examples/forecast-error.mjs
import { createEngine, examplePlant, exampleTrace } from "gridchase/node";

const engine = await createEngine();
const site = { plant: examplePlant(), trace: exampleTrace() };

for (const renewableSd of [0, 0.2, 0.5]) {
  const { policies } = await engine.simulate({ ...site, policy: ["guarded", "rhc"], renewableSd, runs: 2000 });
  console.log(
    `Error ${renewableSd}:`,
    policies.map(({ policy, saving }) => `${policy} saves ${Math.round(saving)}`).join(", "),
  );
}
