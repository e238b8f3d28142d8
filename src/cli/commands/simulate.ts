import type { Command } from "commander";
import { createEngine } from "../../hosts/node/engine.js";
import { addPolicies, policiesFrom } from "../../hosts/node/policy-file.js";
import { plural } from "../../model/helpers/words.js";
import { InputError } from "../../model/public/errors.js";
import type { ForecastError, SimulateOptions } from "../../model/public/options.js";
import type { AnySimulateResult } from "../../model/public/study-results.js";
import { describeError, describeSetting } from "../../output/text/format.js";
import { describePromises } from "../../output/text/ratios.js";
import { describeSpread, differenceRows, simulateRows, spreadRows } from "../../output/text/study-tables.js";
import { type InputFlags, loadInputs } from "../inputs.js";
import { asJob } from "../job.js";
import {
  DEFAULT_POLICY_HELP,
  lookAheadIn,
  NO_OPTIMUM_HELP,
  number,
  OWN_POLICY_HELP,
  PLANT_HELP,
  REPORT_HELP,
  TRACE_HELP,
  type WindowFlags,
  withEngineFlags,
  withWindowFlags,
  WORKERS_HELP,
} from "../options.js";
import { present, table } from "../output.js";
import { writeReport } from "../save.js";
import { type SolveFlags, withSolveFlags, yardstick } from "../solve.js";
import { withTraceFlags } from "../trace-flags.js";

interface Flags extends InputFlags, SolveFlags, WindowFlags, ForecastError {
  policy?: string;
  workers?: number;
  optimum: boolean;
}

async function run(file: string | undefined, flags: Flags): Promise<void> {
  const { plant, trace } = await loadInputs(file, flags);
  const { noise, renewableSd, heatSd, loadSd, priceSd, persistence, skewness, kurtosis, runs, seed, workers } = flags;
  const error = { noise, renewableSd, heatSd, loadSd, priceSd, persistence, skewness, kurtosis, runs, seed };
  const policy = flags.policy === undefined ? undefined : await policiesFrom(flags.policy);
  const engine = await createEngine({ backend: flags.backend });
  if (!flags.optimum && (flags.solve || flags.timeLimit !== undefined))
    throw new InputError("--no-optimum", "it cannot go with --solve or --time-limit. Keep one of them.");
  const optimum = flags.optimum && (await yardstick(plant, trace, flags));
  const result = await asJob("runs", (control): Promise<AnySimulateResult> =>
    engine.simulate({
      plant,
      trace,
      policy,
      ...lookAheadIn(flags),
      workers,
      optimum,
      ...error,
      ...control,
    } as SimulateOptions),
  );
  present(result, flags.json, () => [
    `${plural(result.runs, "run")} of ${describeSetting(result)} (seed ${result.seed}, ${result.backend} backend)`,
    describeError(result),
    "",
    ...table(simulateRows(result)),
    "",
    ...table(spreadRows(result)),
    ...(result.differences.length > 0 ? ["", ...table(differenceRows(result))] : []),
    "",
    describeSpread(result),
    ...describePromises(result.policies),
  ]);
  if (flags.report) await writeReport(flags.report, { plant, trace, simulation: result });
}

export function addSimulate(program: Command): void {
  const command = program
    .command("simulate")
    .description("run policies many times against forecasts with random errors")
    .argument("[trace]", TRACE_HELP)
    .option("--plant <file>", PLANT_HELP)
    .option(
      "--policy <names>",
      `one or more, such as guarded,rhc, ${OWN_POLICY_HELP} ${DEFAULT_POLICY_HELP}`,
      addPolicies,
    )
    .option("--runs <count>", "how many runs (default: 1000)", number)
    .option("--seed <number>", "the same seed gives the same results (default: 1)", number)
    .option("--workers <count>", WORKERS_HELP, number)
    .option("--no-optimum", NO_OPTIMUM_HELP)
    .option("--report <file>", REPORT_HELP);
  withSolveFlags(withWindowFlags(command))
    .optionsGroup("Forecast error (if none is given: 0.2 for renewables and 0.1 for heat):")
    .option("--renewable-sd <fraction>", "its size for renewables, as a fraction of their capacity", number)
    .option("--heat-sd <fraction>", "its size for heat, as a fraction of peak demand", number)
    .option("--load-sd <fraction>", "its size for the load, as a fraction of its peak", number)
    .option("--price-sd <fraction>", "its size for prices, as a fraction of their mean absolute value", number)
    .option("--noise <law>", "gaussian (default) or hyperbolic")
    .option("--persistence <rho>", "correlation from one slot's error to the next (default: 0)", number)
    .option("--skewness <number>", "of hyperbolic errors (default: -0.17)", number)
    .option("--kurtosis <number>", "excess kurtosis of hyperbolic errors (default: 2.9)", number);
  withEngineFlags(withTraceFlags(command)).action(run);
}
