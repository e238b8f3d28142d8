// What the first release read, wrote and exported. Everything in test/release was recorded from commit 80a8ba5, and
// is never recorded again: later releases may add to it at the end, and change nothing.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { expectClose, workspace } from "./support/setup.js";

const recorded = (name) => readFileSync(`test/release/${name}`, "utf8");
const jsonLines = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
const csvCells = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.split(",").map((cell) => (cell && Number.isFinite(+cell) ? +cell : cell)));
/** Sentences for people may be reworded. */
const PROSE = ["notices", "reasons", "message", "claim", "ours"];
/** Lists of names may grow. So may a row of CSV, whose place is a number. */
const GROWING = /(policies|columns|files|claims|^csv\.\d+)$/;

function expectKept(actual, released, place) {
  if (typeof released === "number") return expectClose(actual, released);
  if (typeof released !== "object" || released === null) return expect(actual, place).toBe(released);
  if (Array.isArray(released) && !GROWING.test(place)) expect(actual, place).toHaveLength(released.length);
  for (const key of Object.keys(released)) {
    expect(actual, place).toHaveProperty([key]);
    if (!PROSE.includes(key)) expectKept(actual[key], released[key], `${place}.${key}`);
  }
}

function releasedFiles() {
  const space = workspace();
  cpSync("test/release/inputs", space.folder, { recursive: true });
  return space;
}

test.each(Object.entries<string>(JSON.parse(recorded("commands.json"))))("%s gives the released JSON", (name, args) => {
  expectKept(releasedFiles().json(args), JSON.parse(recorded(`expected/${name}.json`)), name);
});

test("a half-done sweep resumes", () => {
  const { json, read } = releasedFiles();
  expect(json("sweep study.json --out half.csv").resumedCells).toBe(4);
  expectKept(csvCells(read("half.csv")), csvCells(recorded("expected/sweep.csv")), "csv");
});

test.each(["", "limited-"])("a controller goes on from %sstate.json", (kind) => {
  const { run, read } = releasedFiles();
  const { stdout } = run(`control --plant ${kind}plant.json --state ${kind}state.json`, { input: read("steps.jsonl") });
  expectKept(jsonLines(stdout), jsonLines(recorded(`expected/${kind}answers.jsonl`)), "answers");
});

test.each(Object.entries<string[]>(JSON.parse(recorded("expected/exports.json"))))(
  "%s keeps its exports",
  async (entry, names) => {
    expect(Object.keys(await import(resolve(`dist/${entry}.js`)))).toEqual(expect.arrayContaining(names));
  },
);

test("every command keeps its flags", () => {
  const { run } = workspace();
  for (const [command, flags] of Object.entries<string[]>(JSON.parse(recorded("expected/flags.json"))))
    expect(run(`${command} --help`).stdout.split(/\s/), command).toEqual(expect.arrayContaining(flags));
});

test("a strict program against the released types compiles", () => {
  const compilerOptions = {
    strict: true,
    module: "nodenext",
    target: "es2022",
    lib: ["es2022", "dom"],
    types: [],
    noEmit: true,
  };
  const { folder, path } = workspace({
    "package.json": { type: "module" },
    "tsconfig.json": { compilerOptions, files: ["program.ts"] },
    "program.ts": recorded("program.ts"),
  });
  mkdirSync(path("node_modules"));
  symlinkSync(resolve("."), path("node_modules/gridchase"), "junction");
  expect(
    execFileSync(process.execPath, [resolve("node_modules/typescript/bin/tsc")], { cwd: folder, encoding: "utf8" }),
  ).toBe("");
});
