// vitest cannot end a test that holds its thread, so every program that a test waits for has a time limit of its own.

import { spawnSync } from "node:child_process";

/** Throws if the program cannot start or does not end, with the error's `code` and what it had printed. */
export function runProgram(program, args: string[], options = {}) {
  const result = spawnSync(program, args, {
    encoding: "utf8",
    maxBuffer: 1 << 28,
    timeout: 240_000,
    killSignal: "SIGKILL",
    ...options,
  });
  const { error, stdout, stderr } = result as any;
  // A program may end without reading its input.
  if (!error || error.code === "EPIPE") return result;
  const what = error.code === "ETIMEDOUT" ? "did not end" : `failed (${error.code})`;
  error.message = `${[program, ...args].join(" ")} ${what}. It had printed:\n${stdout?.slice(-2000)}\n${stderr?.slice(-2000)}`;
  throw error;
}

/** What a program that must succeed prints. */
export function outputOf(program, args: string[], options = {}): string {
  const { status, stdout, stderr } = runProgram(program, args, options);
  if (status !== 0) throw new Error(`${[program, ...args].join(" ")} exited with ${status}:\n${stdout}${stderr}`);
  return stdout;
}
