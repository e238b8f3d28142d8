// Not speed, but whether a battery can be trusted: its share on buildings and markets, and its worst cases on random sites.

import { existsSync, readFileSync } from "node:fs";
import { createEngine, type Plant, readTrace } from "../src/node.js";
import { batterySite, regretsOf } from "./battery-sites.js";
import { hasCampus, percent, report, sharedYear } from "./harness.js";

interface Case {
  name: string;
  plant: Plant;
  trace: string;
  gridOnly: number;
  optimalCost: number;
  bestKnownSaving: number;
  leastShare: Record<string, number>;
}

const RANDOM_SITES = 300;
const casesIn = (file: string): Case[] =>
  (JSON.parse(readFileSync(`test/cases/${file}`, "utf8")) as Case[]).filter(
    ({ trace }) => hasCampus || existsSync(`test/cases/${trace}`),
  );

export async function batteries(): Promise<void> {
  const engine = await createEngine();
  for (const { name, plant, trace: file, gridOnly, optimalCost, leastShare } of casesIn("peaks.json")) {
    const trace = existsSync(`test/cases/${file}`)
      ? readTrace(readFileSync(`test/cases/${file}`, "utf8"))
      : sharedYear(file);
    const windows = Object.keys(leastShare);
    const shares = windows.map((window) => engine.schedule({ plant, trace, window }).saving / (gridOnly - optimalCost));
    report(`${name}, at windows of ${windows.join(", ")}`, shares.map(percent).join(", "));
  }
  for (const { name, plant, trace, bestKnownSaving } of casesIn("markets.json")) {
    const site = { plant, trace: sharedYear(trace), window: 0 };
    const savings = ["13:00", undefined].map((pricesPublished) => engine.schedule({ ...site, pricesPublished }).saving);
    report(
      `${name}, with published prices and without`,
      savings.map((saving) => percent(saving / bestKnownSaving)).join(", "),
    );
  }
  const regrets = Array.from({ length: RANDOM_SITES }, (_, seed) => regretsOf(engine, batterySite(seed)));
  for (const [key, what, limit] of [
    ["harm", "A battery makes the bill dearer by", 0.005],
    ["bySize", "Twice the battery loses", 0.1],
    ["byWindow", "A longer window loses", 0.1],
  ] as const) {
    const values = regrets.map((each) => each[key]);
    const worst = Math.max(...values);
    const over = values.filter((value) => value > limit).length;
    report(
      what,
      `${percent(worst)} on site ${values.indexOf(worst)}; over ${percent(limit)} on ${over} of ${RANDOM_SITES}`,
    );
  }
}
