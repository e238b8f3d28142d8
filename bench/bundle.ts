// What a page downloads, gzipped, when it imports these names.
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

/** `first` is what loads at once. The rest loads when it is first used, if the bundler splits code. */
export function bundleBytes(names: string): { first: number; whole: number } {
  const stdin = { contents: `import { ${names} } from "./dist/index.js"; console.log(${names});`, resolveDir: "." };
  const options = { stdin, bundle: true, minify: true, format: "esm", outdir: "build/bundle", write: false } as const;
  const { metafile, outputFiles } = buildSync({ ...options, splitting: true, metafile: true });
  const loaded = new Set(["build/bundle/stdin.js"]);
  for (const name of loaded)
    for (const { kind, path } of metafile.outputs[name].imports) if (kind === "import-statement") loaded.add(path);
  const files = outputFiles.filter(({ path }) => [...loaded].some((name) => path.replaceAll("\\", "/").endsWith(name)));
  return {
    first: files.reduce((sum, { contents }) => sum + gzipSync(contents).length, 0),
    whole: gzipSync(buildSync(options).outputFiles[0].contents).length,
  };
}
