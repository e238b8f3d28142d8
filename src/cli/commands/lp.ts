import type { Command } from "commander";
import { lpNotices, lpPieces } from "../../engine/optimum/mixed-integer/lp-file.js";
import { buildSite } from "../../engine/site/site.js";
import { checkTrace } from "../../model/checks/trace.js";
import { type InputFlags, loadInputs } from "../inputs.js";
import { PLANT_HELP, TRACE_HELP } from "../options.js";
import { tell, tellNotices } from "../output.js";
import { save } from "../save.js";
import { withTraceFlags } from "../trace-flags.js";

async function run(file: string | undefined, flags: InputFlags & { out: string }): Promise<void> {
  const { plant, trace } = await loadInputs(file, flags);
  const site = buildSite(plant, checkTrace(trace), "perfect");
  tellNotices([...site.notices, ...lpNotices(site)]);
  await save(flags.out, lpPieces(site));
  tell(`Wrote ${flags.out}`);
}

export function addLp(program: Command): void {
  const command = program
    .command("lp")
    .description("export the mixed-integer model as an LP file, for a solver of your own")
    .argument("[trace]", TRACE_HELP)
    .option("--plant <file>", PLANT_HELP)
    .option("--out <file>", "where to write it", "model.lp");
  withTraceFlags(command).action(run);
}
