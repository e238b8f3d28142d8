import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { onFile } from "../../hosts/node/files.js";
import { examplePlant, exampleTrace } from "../../model/example/campus.js";
import { InputError } from "../../model/public/errors.js";
import { tracePieces } from "../../output/csv/trace.js";
import { print } from "../output.js";
import { save } from "../save.js";

async function run({ out }: { out: string }): Promise<void> {
  const [trace, plant] = [join(out, "synthetic-year.csv"), join(out, "plant.json")];
  const taken = [trace, plant].find((path) => existsSync(path));
  if (taken)
    throw new InputError(
      taken,
      "it exists already, and may hold your edits. Remove it, or choose another folder with --out.",
    );
  onFile(out, () => mkdirSync(out, { recursive: true }));
  await save(trace, tracePieces(exampleTrace()));
  await save(plant, [`${JSON.stringify(examplePlant(), null, 2)}\n`]);
  print([
    `Wrote a synthetic campus year and the paper's plant. Edit them, then run:`,
    `  gridchase compare ${trace} --plant ${plant}`,
  ]);
}

export function addExample(program: Command): void {
  program
    .command("example")
    .description("write the built-in example as files to edit")
    .option("--out <folder>", "where to put them", "my-site")
    .action(run);
}
