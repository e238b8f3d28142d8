import type { Command } from "commander";
import { createEngine } from "../../hosts/node/engine.js";
import type { Forecast, PolicyName } from "../../model/public/vocabulary.js";
import {
  billRows,
  describeForesight,
  energyRows,
  keyFigures,
  monthRows,
  sensitivityRows,
  verdictLine,
} from "../../output/text/appraisal.js";
import { describeSetting } from "../../output/text/format.js";
import { type InputFlags, loadInputs } from "../inputs.js";
import { asJob } from "../job.js";
import {
  type EngineFlags,
  FORECAST_HELP,
  lookAheadIn,
  PLANT_HELP,
  TRACE_HELP,
  type WindowFlags,
  withEngineFlags,
  withWindowFlags,
} from "../options.js";
import { present, table } from "../output.js";
import { writeReport } from "../save.js";
import { withTraceFlags } from "../trace-flags.js";

interface Flags extends InputFlags, EngineFlags, WindowFlags {
  policy?: PolicyName;
  forecast?: Forecast;
  whatIf: boolean;
  optimum: boolean;
}

async function run(file: string | undefined, flags: Flags): Promise<void> {
  const { plant, trace } = await loadInputs(file, flags);
  const { policy, forecast, whatIf, optimum } = flags;
  const options = { plant, trace, policy, ...lookAheadIn(flags), forecast, whatIf, optimum };
  const result = await asJob("cases", async () => (await createEngine({ backend: flags.backend })).appraise(options));
  const { series: _series, ...summary } = result;
  const tables = [
    keyFigures(result),
    billRows(result, plant),
    monthRows(result),
    energyRows(result),
    sensitivityRows(result),
  ];
  present(summary, flags.json, () => [
    `${result.name === null ? "" : `${result.name}. `}${verdictLine(result)}.`,
    `${result.policy} on ${describeSetting(result)}. ${result.knowledge}`,
    ...tables.flatMap((rows) => (rows.length > 1 ? ["", ...table(rows)] : [])),
    ...describeForesight(result).flatMap((line) => ["", line]),
  ]);
  if (flags.report) await writeReport(flags.report, { plant, trace, appraisal: result });
}

export function addAppraise(program: Command): void {
  const command = program
    .command("appraise")
    .description("say whether the plant pays: saving, payback, net present value and the bills")
    .argument("[trace]", TRACE_HELP)
    .option("--plant <file>", PLANT_HELP)
    .option("--policy <name>", "how the plant is run (default: adaptive)")
    .option("--forecast <kind>", FORECAST_HELP)
    .option("--no-what-if", "leave out other prices and perfect foresight, which take most of the time")
    .option("--no-optimum", "leave out only what perfect foresight would add")
    .option("--report <file>", "also write a report for the site's owner, as one HTML page");
  withEngineFlags(withTraceFlags(withWindowFlags(command))).action(run);
}
