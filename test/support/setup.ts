import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import fc from "fast-check";
import { afterAll, expect } from "vitest";
import { createEngine, InputError, readTrace } from "../../src/index.js";

fc.configureGlobal({ seed: Number(process.env.SEED ?? 20221), numRuns: Number(process.env.RUNS ?? 200) });

export const wasm = await createEngine();
export const ts = await createEngine({ backend: "ts" });
export const engines = [wasm, ts];

export const readCase = (name) => JSON.parse(readFileSync(`test/cases/${name}`, "utf8"));

/** Whether tests that need `what` must be skipped. In CI nothing may be. */
export function lacks(what, present) {
  if (!present && process.env.CI) throw new Error(`CI allows no skips, and ${what} is missing`);
  if (!present) process.stderr.write(`Skipping the tests that need ${what}.\n`);
  return !present;
}

export const SHARED = resolve("../shared");
export const lacksShared = () => lacks("the third-party data in ../shared", existsSync(`${SHARED}/traces`));
export const sharedTrace = (name) => readTrace(readFileSync(`${SHARED}/traces/${name}`, "utf8"));

export function expectClose(actual, expected, relative = 1e-9) {
  expect(Math.abs(actual - expected), `${actual} should be ${expected}`).toBeLessThanOrEqual(
    relative * Math.max(1, Math.abs(expected)),
  );
}

export function expectAtMost(actual, limit) {
  expect(actual).toBeLessThanOrEqual(limit + 1e-8 * Math.max(1, Math.abs(limit)));
}

/** The message of the InputError that `action` must throw. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return (error as Error).message;
  }
  throw new Error("it was not refused");
}

export const costsOf = (result): Record<string, number> =>
  Object.fromEntries(result.policies.map((row) => [row.policy, row.cost.total]));

export const CLI = resolve("dist/cli.js");
const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A scratch folder holding `files`, and the command run in it. */
export function workspace(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "gridchase-"));
  folders.push(folder);
  const path = (name) => join(folder, name);
  const write = (name, content) =>
    writeFileSync(
      path(name),
      typeof content === "string" || content instanceof Uint8Array ? content : JSON.stringify(content),
    );
  for (const [name, content] of Object.entries(files)) write(name, content);
  const run = (args: string | string[], options = {}) =>
    spawnSync(process.execPath, [CLI, ...(typeof args === "string" ? args.split(" ") : args)], {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: 1 << 28,
      ...options,
    });
  const json = (args, options = {}) => {
    const result = run([...(typeof args === "string" ? args.split(" ") : args), "--json"], options);
    expect(result.status, result.stderr).toBe(0);
    return JSON.parse(result.stdout);
  };
  /** The message of a run that must exit with 2, print no result and show no stack. */
  const refused = (args, options = {}) => {
    const result = run(args, options);
    expect([result.status, result.stdout], result.stderr).toEqual([2, ""]);
    expect(result.stderr).not.toMatch(/\n\s+at /);
    return result.stderr;
  };
  return {
    folder,
    path,
    write,
    run,
    json,
    refused,
    read: (name) => readFileSync(path(name), "utf8"),
    has: (name) => existsSync(path(name)),
  };
}
