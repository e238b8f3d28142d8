import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { Command } from "commander";
import { checkOutputs } from "../inputs.js";
import { print, tell } from "../output.js";
import { save } from "../save.js";

const OPENERS: Partial<Record<string, string>> = { darwin: "open", win32: "explorer" };

async function run(flags: { out?: string }): Promise<void> {
  const page = createRequire(import.meta.url).resolve("#app");
  if (flags.out !== undefined) {
    checkOutputs(flags, [page]);
    await save(flags.out, [readFileSync(page, "utf8")]);
    return tell(`Wrote ${flags.out}. Open it in a browser, or send it on: it needs nothing else.`);
  }
  print([pathToFileURL(page).href]);
  tell("Opening that page. If no browser shows it, write it out with --out gridchase.html, and open that file.");
  spawn(OPENERS[process.platform] ?? "xdg-open", [page], { stdio: "ignore", detached: true })
    .on("error", () => {})
    .unref();
}

export function addApp(program: Command): void {
  program
    .command("app")
    .description("open the web app, which takes a meter file to a verdict in your browser")
    .option("--out <file>", "write it as one HTML file instead")
    .action(run);
}
