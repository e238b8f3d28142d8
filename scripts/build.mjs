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

/** @type {import("esbuild").BuildOptions} */
const common = { outdir: "dist", bundle: true, format: "esm", platform: "node", target: "node20", logLevel: "warning" };

await build({
  ...common,
  entryPoints: {
    index: "src/index.ts",
    node: "src/node.ts",
    report: "src/report.ts",
    paper: "src/paper/reproduce.ts",
    "pool-worker": "src/node/pool-worker.ts",
    "solver-worker": "src/exact/solver-worker.ts",
  },
  splitting: true,
  packages: "external",
});

// Every file that Node opens costs a command milliseconds, so all that every command needs is in one.
// It is CommonJS, which starts sooner, and loads the modules of Node itself only when they are used.
const ALWAYS_NEEDED = ["commander", "valibot", "@assemblyscript/loader"];
await build({
  ...common,
  entryPoints: { cli: "src/cli/main.ts" },
  minifyWhitespace: true,
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  define: { "import.meta.url": "__filename" },
  plugins: [
    {
      name: "load-on-demand",
      setup(plugin) {
        plugin.onResolve({ filter: /^[^./]/ }, ({ path, kind }) =>
          kind === "entry-point" || ALWAYS_NEEDED.includes(path) ? undefined : { external: true },
        );
        plugin.onResolve({ filter: /\/report\/report\.js$/ }, () => ({ path: "./report.js", external: true }));
        plugin.onResolve({ filter: /\/paper\/reproduce\.js$/ }, () => ({ path: "./paper.js", external: true }));
      },
    },
  ],
});
chmodSync("dist/cli.cjs", 0o755);

runNode("node_modules/typescript/bin/tsc", "--project", "scripts/tsconfig.declarations.json");
writeFileSync("build/complete", "");
