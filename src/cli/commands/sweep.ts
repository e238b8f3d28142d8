import type { Command } from "commander";
import { checkOutput } from "../../hosts/node/files.js";
import { plural } from "../../model/helpers/words.js";
import type { SweepRow } from "../../model/public/study-results.js";
import { csvLine } from "../../output/csv/csv.js";
import { bestRows, describeBest } from "../../output/text/study-tables.js";
import { asJob } from "../job.js";
import { type EngineFlags, number, REPORT_HELP, withEngineFlags, WORKERS_HELP } from "../options.js";
import { present, table, tell, tellNotices } from "../output.js";
import { writeReport } from "../report.js";

interface Flags extends EngineFlags {
  out?: string;
  restart?: boolean;
  report?: string;
  workers?: number;
  redis?: string;
  wait?: number;
}

async function run(path: string, flags: Flags): Promise<void> {
  const { runStudy } = await import("../../hosts/run-study.js");
  const { backend, out, restart, workers, redis, json } = flags;
  const rows: SweepRow[] = [];
  let printed = 0;
  const printRow = (row: SweepRow): void => {
    process.stdout.write((printed++ === 0 ? csvLine(Object.keys(row)) : "") + csvLine(Object.values(row)));
  };
  const onRow = out !== undefined ? undefined : json ? (row: SweepRow) => void rows.push(row) : printRow;
  const stopped = out === undefined ? "Stopped." : "Stopped. Run the same command again to resume.";
  if (flags.report) checkOutput(flags.report, [path, out]);
  const { plant, trace, ...result } = await asJob("cells", stopped, (control) =>
    runStudy(path, {
      backend,
      out,
      restart,
      workers,
      redis,
      waitSeconds: flags.wait,
      onNotice: tell,
      onRow,
      ...control,
    }),
  );
  const resumed =
    result.resumedCells > 0 ? `, ${plural(result.resumedCells, "cell")} resumed from an earlier attempt` : "";
  const summary = [
    `Swept ${plural(result.cells, "cell")}${resumed}. ${describeBest(result)}:`,
    "",
    ...table(bestRows(result), 0),
  ];
  if (out === undefined && !json) {
    // Standard output holds the CSV.
    tellNotices(result.notices);
    summary.forEach(tell);
  } else present(out === undefined ? { ...result, rows } : result, json, () => summary);
  if (out !== undefined) tell(`Wrote ${out}`);
  if (flags.report) await writeReport(flags.report, { plant, trace, sweep: result });
}

export function addSweep(program: Command): void {
  const command = program
    .command("sweep")
    .description("cost every cell of a grid of plants, prices, policies and forecast errors")
    .argument("<study>", "a JSON file that says what to vary; see examples/sizing-study.json")
    .option("--out <file>", "write the rows here, and resume if stopped (default: standard output)")
    .option("--restart", "discard the rows of an unfinished sweep")
    .option("--workers <count>", WORKERS_HELP, number)
    .option("--redis <url>", "compute on the machines that run gridchase worker with this URL")
    .option("--wait <seconds>", "how long to wait for a worker, or for a lost Redis (default: 60)", number)
    .option("--report <file>", REPORT_HELP);
  withEngineFlags(command).action(run);
}
