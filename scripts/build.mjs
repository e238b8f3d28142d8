// Builds dist/: the Wasm kernels, then the JavaScript that embeds them, then the declarations.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** @type {(script: string, ...args: string[]) => void} */
const runNode = (script, ...args) => void execFileSync(process.execPath, [script, ...args], { stdio: "inherit" });

/** @type {(file: string, name: string, text: string) => void} */
const generate = (file, name, text) =>
  writeFileSync(`src/generated/${file}.ts`, `export const ${name}: string = ${JSON.stringify(text)};\n`);

for (const folder of ["build", "dist", "src/generated"]) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
}

// The kernels are embedded as text, so that no bundler or server has to be told about a .wasm file.
runNode("node_modules/assemblyscript/bin/asc.js", "--config", "asconfig.json");
generate("kernels", "KERNELS_BASE64", readFileSync("build/kernels.wasm").toString("base64"));
generate("version", "VERSION", /"version": "(.*)"/.exec(readFileSync("package.json", "utf8"))?.[1] ?? "");

// A few bundles start several times faster than a hundred small modules.
await build({
  entryPoints: {
    index: "src/index.ts",
    node: "src/node.ts",
    report: "src/report.ts",
    cli: "src/cli/main.ts",
    "pool-worker": "src/node/pool-worker.ts",
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  logLevel: "warning",
});
chmodSync("dist/cli.js", 0o755);

runNode("node_modules/typescript/bin/tsc", "--project", "scripts/tsconfig.declarations.json");
writeFileSync("build/complete", "");
