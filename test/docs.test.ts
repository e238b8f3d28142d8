import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, dirname, resolve } from "node:path";
import { expect, test } from "vitest";
import { lacksRedis, startRedis } from "./support/redis.js";
import { CLI, IN_FULL, workspace } from "./support/setup.js";

const PAGES = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const noRedis = lacksRedis();

/** Their examples solve and sweep whole years, so only the full check runs them. */
const SLOW_PAGES = /guide|plants/;

test.each(PAGES)("the links of %s lead somewhere, and its examples run", { timeout: 120_000 }, async (page) => {
  const text = readFileSync(page, "utf8");
  const links = [...text.matchAll(/\]\((?!http)([^)#]+)/g)].map((match) => resolve(dirname(page), match[1]));
  expect(links.filter((path) => !existsSync(path))).toEqual([]);
  for (const [, file, anchor] of text.matchAll(/\]\((?!http)([^)#]*)#([^)]+)/g)) {
    const headings = readFileSync(file ? resolve(dirname(page), file) : page, "utf8").match(/(?<=^#+ ).*/gm) ?? [];
    expect(
      headings.map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      ),
    ).toContain(anchor);
  }

  if (!IN_FULL && SLOW_PAGES.test(page)) return;

  const { folder, path, write } = workspace();
  mkdirSync(path("node_modules"));
  for (const [target, link] of [
    [".", "node_modules/gridchase"],
    ["node_modules/linkedom", "node_modules/linkedom"],
    ["examples", "examples"],
    [CLI, "gridchase"],
  ])
    symlinkSync(resolve(target), path(link));
  const options = {
    cwd: folder,
    encoding: "utf8",
    env: { ...process.env, PATH: folder + delimiter + process.env.PATH },
  } as const;
  for (const [, kind, code] of text.matchAll(/^```(js|sh|sh redis)\n([^]*?)^```/gm)) {
    if (code.startsWith("npm ") || (kind === "sh redis" && noRedis)) continue;
    const script =
      kind === "sh redis"
        ? `trap 'kill $!' EXIT\n${code.replaceAll("redis://127.0.0.1:6379", (await startRedis()).url)}`
        : code;
    write("example.mjs", script);
    const { status, stdout, stderr } =
      kind === "js" ? spawnSync(process.execPath, ["example.mjs"], options) : spawnSync("sh", ["-ec", script], options);
    expect([status, stdout.includes('"error"')], code + stderr).toEqual([0, false]);
  }
});
