import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { createController } from "../src/index.js";
import { figure, ms, plant, report, time } from "./harness.js";

function kilobytesWith(names: string): number {
  const stdin = { contents: `import { ${names} } from "./dist/index.js"; console.log(${names});`, resolveDir: "." };
  return (
    gzipSync(buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles[0].contents)
      .length / 1000
  );
}

export async function embedding(): Promise<void> {
  const engine = kilobytesWith("createEngine");
  report("A browser bundle of the engine, gzipped, over 60 kB", `${figure(engine)} kB`, engine / 60, { atMost: 1 });
  report("The same with `readTrace`", `${figure(kilobytesWith("createEngine, readTrace"))} kB`);

  const now = { loadKw: 15_000, heatKw: 12_000, pricePerKwh: 0.1 };
  const [young, old] = [createController({ plant }), createController({ plant })];
  const step = { now, forecast: [now, now, now] };
  for (let slot = 0; slot < 100_000; slot++) old.step(step);
  const [early, late] = await time([() => young.step(step), () => old.step(step)], 1);
  report(
    "A controller's step after 100,000 slots, over one of a new controller",
    `${ms(late)}, ${ms(early)}`,
    late / early,
  );
}
