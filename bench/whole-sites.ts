import { readFileSync, writeFileSync } from "node:fs";
import { lpPieces } from "../src/engine/optimum/mixed-integer/lp-file.js";
import { buildSite } from "../src/engine/site/site.js";
import { checkTrace } from "../src/model/checks/trace.js";
import { formatTime, slotClock } from "../src/model/time/clock.js";
import { createEngine, type Engine, loadPlant, type Plant, type SweepOptions, type Trace } from "../src/node.js";
import { tracePieces } from "../src/output/csv/trace.js";
import { figure, hasCampus, ms, NEEDS_SHARED, report, sharedYear, stretch, time, timeOnce } from "./harness.js";
import { measureRates, rateOf, yardsticks } from "./montecarlo.js";
import { highsSolver } from "./plain-model.js";
import { measureCommand } from "./sweeps.js";

export interface Year {
  name: string;
  plant: Plant;
  trace: Trace<Float64Array>;
  gridOnly: number;
  bestKnown: number;
}

export function listYears(): Year[] {
  const cases = JSON.parse(readFileSync("test/cases/years.json", "utf8")) as (Omit<Year, "trace"> & {
    trace: string;
  })[];
  return hasCampus ? cases.map((each) => ({ ...each, trace: sharedYear(each.trace) })) : [];
}

const SAMPLED_SLOTS = 48;

/** HiGHS on the next 24 hours in every slot, from a sample of slots. Building the models is not counted. */
async function highsOnYear({ plant, trace }: Year): Promise<number> {
  const solve = await highsSolver();
  const slots = trace.loadKw.length;
  const timeOf = slotClock(checkTrace(trace));
  const models = Array.from({ length: SAMPLED_SLOTS }, (_, i) => {
    const from = Math.floor((i * (slots - 24)) / (SAMPLED_SLOTS - 1));
    const day = { ...stretch(24, from, trace), start: timeOf && formatTime(timeOf(from)), clockChanges: undefined };
    return [...lpPieces(buildSite(plant, checkTrace(day), "perfect"))].join("");
  });
  models.slice(0, 8).forEach(solve);
  return ((await timeOnce(() => models.forEach(solve))) * slots) / SAMPLED_SLOTS;
}

async function bothStores(): Promise<void> {
  const plant: Plant = {
    ...loadPlant("examples/realistic-plant.json"),
    battery: { capacityKwh: 10_000, powerKw: 5000, chargeEfficiency: 0.95, dischargeEfficiency: 0.95 },
    heatStore: { capacityKwh: 30_000, lossPerHour: 0.005 },
  };
  writeFileSync("build/stores.json", JSON.stringify(plant));
  for (const years of [1, 10]) {
    writeFileSync("build/years.csv", [...tracePieces(stretch(8760 * years))].join(""));
    const { time, megabytes } = await measureCommand("schedule", "build/years.csv", "--plant", "build/stores.json");
    report(
      `\`schedule\` on the realistic plant with both stores: ${8760 * years} slots`,
      `${ms(time)}, ${figure(megabytes)} MB`,
    );
  }
}

const marketSite = (name: string): Pick<Year, "plant" | "trace"> => {
  const cases = JSON.parse(readFileSync("test/cases/markets.json", "utf8")) as {
    name: string;
    plant: Plant;
    trace: string;
  }[];
  const [{ plant, trace }] = cases.filter((each) => each.name === name);
  return { plant, trace: sharedYear(trace) };
};

/** The ratios are in runs of the plain C program that take as long. */
async function markets(engine: Engine): Promise<void> {
  const { plainC } = await measureRates(yardsticks(), 3);
  const inRuns = (what: string, milliseconds: number, atMost?: number): void =>
    report(what, ms(milliseconds), (milliseconds * plainC) / 1000, atMost ? { atMost } : undefined);
  for (const [name, most] of [
    ["hospital-dk", 180],
    ["district-de", 270],
    ["both-it", 950],
  ] as const) {
    const site = marketSite(name);
    const [usual, published] = await time([
      () => engine.schedule(site),
      () => engine.schedule({ ...site, window: 0, pricesPublished: "13:00" }),
    ]);
    inRuns(`A year of ${name}, in runs of plain C`, usual, most);
    inRuns("The same on published prices", published);
  }
  const sizes = (step: number): SweepOptions["vary"] => ({
    "engine.scale": { from: 0.5, to: 1.5, step },
    "heatStore.scale": [0.5, 1, 1.5, 2, 3],
  });
  const sweep = async (step: number, workers: number, optimum = false): Promise<number> => {
    let cells = 0;
    const elapsed = await timeOnce(() =>
      engine.sweep({ ...marketSite("hospital-dk"), vary: sizes(step), optimum, workers, onRow: () => cells++ }),
    );
    return elapsed / cells;
  };
  const [one, two] = [await sweep(0.0125, 1), await sweep(0.0125, 2)];
  inRuns("A cell of a sweep of hospital-dk's sizes, without the optimum", one, 200);
  inRuns("The same with it", await sweep(0.25, 1, true));
  report(
    "That sweep of 405 cells: two workers with their start-up, against one",
    `${ms(two)}, ${ms(one)} a cell`,
    one / two,
    { atLeast: 1.7 },
  );
}

export async function wholeSites(): Promise<void> {
  const engine = await createEngine();
  if (!hasCampus) report("The hospital and the district", NEEDS_SHARED);
  for (const [i, year] of listYears().entries()) {
    const site = { plant: year.plant, trace: year.trace };
    const [ours] = await time([() => engine.schedule(site)], 3);
    const highs = await highsOnYear(year);
    report(`A year with ${year.name}, against HiGHS in every slot`, `${ms(ours)}, ${ms(highs)}`, highs / ours, {
      atLeast: 1000,
    });
    if (i === 2) continue;
    const job = { ...site, policy: "adaptive", renewableSd: 0, optimum: false } as const;
    const { rate } = await measureRates({ rate: rateOf(engine, i === 3 ? 128 : 256, job) }, i === 3 ? 1 : 3);
    report(
      "Its Monte Carlo, in years a second",
      "",
      rate,
      [undefined, { atLeast: 100 }, undefined, { atLeast: 60 }][i],
    );
  }
  if (hasCampus) await markets(engine);
  await bothStores();
}
