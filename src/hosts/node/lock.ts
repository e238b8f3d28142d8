// Keeps two processes from using one file. A lock whose process has died is taken over, so a kill needs no clean-up.
import { closeSync, openSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { codeOf, InputError } from "../../model/public/errors.js";
import { onFile } from "./files.js";

/** When the process started, on Linux, which tells it from a later one with the same id. Undefined if it is gone. */
function birthOf(pid: number): string | undefined {
  try {
    if (process.platform !== "linux") return process.kill(pid, 0) && "0";
    const [state, ...fields] = readFileSync(`/proc/${pid}/stat`, "utf8")
      .replace(/^.*\) /s, "")
      .split(" ");
    return state === "Z" ? undefined : fields[18];
  } catch (error) {
    return codeOf(error) === "EPERM" ? "0" : undefined;
  }
}

/**
 * Each claimant makes a file of its own and only then looks for others, so two can never both succeed.
 * Returns the function that lets go.
 */
export function lock(path: string): () => void {
  const prefix = `${basename(path)}.lock-`;
  const own = `${prefix}${process.pid}-${birthOf(process.pid)}`;
  const inFolder = (name: string): string => join(dirname(path), name);
  const release = (): void => {
    process.off("exit", release);
    rmSync(inFolder(own), { force: true });
  };
  const inUse = (pid: number | string): InputError =>
    new InputError(path, `it is in use by process ${pid}. Stop that one first, or choose another file.`);
  onFile(path, () => {
    try {
      closeSync(openSync(inFolder(own), "wx"));
    } catch (error) {
      throw codeOf(error) === "EEXIST" ? inUse(process.pid) : error;
    }
  });
  for (const name of readdirSync(dirname(path))) {
    const claim = name.startsWith(prefix) && name !== own ? /^(\d+)-(\d+)$/.exec(name.slice(prefix.length)) : null;
    if (!claim) continue;
    if (birthOf(Number(claim[1])) === claim[2]) {
      release();
      throw inUse(claim[1]);
    }
    rmSync(inFolder(name), { force: true });
  }
  process.on("exit", release);
  return release;
}
