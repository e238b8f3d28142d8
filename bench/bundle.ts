// What a page downloads, gzipped, when it imports these names and is built with Vite.

import { mkdirSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build, type Rolldown } from "vite";

/** `first` is what loads at once. The rest loads when it is first used. */
export async function bundleBytes(names: string): Promise<{ first: number; whole: number }> {
  mkdirSync("build/bundle", { recursive: true });
  writeFileSync("build/bundle/main.js", `import { ${names} } from "../../dist/index.js"; console.log(${names});`);
  const { output } = (await build({
    configFile: false,
    logLevel: "error",
    build: { write: false, modulePreload: false, rolldownOptions: { input: "build/bundle/main.js" } },
  })) as Rolldown.RolldownOutput;
  const chunks = output.filter((file) => file.type === "chunk");
  const loaded = new Set(chunks.filter(({ isEntry }) => isEntry));
  for (const { imports } of loaded) for (const chunk of chunks) if (imports.includes(chunk.fileName)) loaded.add(chunk);
  const bytes = (some: typeof chunks): number => some.reduce((sum, { code }) => sum + gzipSync(code).length, 0);
  return { first: bytes([...loaded]), whole: bytes(chunks) };
}
