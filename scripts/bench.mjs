// Node 20 cannot run TypeScript, so the benchmarks are bundled first.
import { spawnSync } from "node:child_process";
import { build } from "esbuild";

await build({
  entryPoints: ["bench/main.ts"],
  outdir: "build/bench",
  // As in dist/, what loads on demand is a file of its own.
  splitting: true,
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
});
const { status } = spawnSync(process.execPath, ["build/bench/main.js", ...process.argv.slice(2)], { stdio: "inherit" });
process.exit(status ?? 1);
