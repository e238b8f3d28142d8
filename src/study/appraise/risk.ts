// The spread of the net present value over many lives. Prices, load and capital are drawn once for a life, and breakdowns
// afresh for each of its years.

import { seededRandom } from "../../model/helpers/random.js";
import type { Driver, FullFinance, Risk } from "../../model/public/appraisal.js";
import type { Streams } from "../../model/public/plant.js";
import { cashFlowOf, type Owned, presentValue, streamsBy } from "../../model/theory/money.js";
import { estimate, percentile } from "../simulate/statistics.js";
import { AS_GIVEN, exposure, repriced, type Sampled } from "./mean-year.js";
import { fitResponse, logSpread } from "./response.js";
import type { Rounds } from "./rounds.js";

const LIVES = 10_000;
/** The normal law's ninth decile. */
const DECILE = 1.2815516;
const UNCERTAIN = ["fuelPrices", "electricityPrices", "load", "capitalCost"] as const;

export const isUncertain = ({ uncertainty }: FullFinance): boolean => UNCERTAIN.some((of) => uncertainty[of] > 0);

/** Halton's sequence, which covers the range more evenly than random numbers do. */
function evenly(index: number, base: number): number {
  let value = 0;
  for (let rest = index + 1, digit = 1 / base; rest > 0; rest = Math.floor(rest / base), digit /= base)
    value += (rest % base) * digit;
  return value;
}

function normalPair(life: number, bases: [number, number]): number[] {
  const [radius, angle] = [Math.sqrt(-2 * Math.log(evenly(life, bases[0]))), 2 * Math.PI * evenly(life, bases[1])];
  return [radius * Math.cos(angle), radius * Math.sin(angle)];
}

/** Returns a function that draws how far one year's saving is from the mean, at the prices given. */
function luckOf({ mean, years, weighing }: Sampled, seed: number): () => { streams: Streams; premium: number } {
  const random = seededRandom(seed);
  const offs = years.map(({ streams, premium }) => ({
    streams: streamsBy((stream) => streams[stream] - mean.streams[stream]),
    premium: premium - mean.premium,
  }));
  return () => {
    let [run, left] = [0, random()];
    while (run < offs.length - 1 && (left -= weighing.weights[run]) >= 0) run++;
    return offs[run];
  };
}

export function* riskOf(base: Sampled, owned: Owned, finance: FullFinance, seed: number): Rounds<Risk> {
  const { uncertainty } = finance;
  const [response, luck] = [yield* fitResponse(base, uncertainty), luckOf(base, seed)];
  /** From a standard normal number for each of UNCERTAIN. */
  const factorsAt = (normals: readonly number[]): number[] =>
    UNCERTAIN.map((of, i) => Math.exp(logSpread(uncertainty[of]) * (normals[i] - logSpread(uncertainty[of]) / 2)));
  const valueOf = ([fuel, electricity, load, capital]: readonly number[], isLucky: boolean): number => {
    const at = { fuel, electricity, load };
    const { streams, generatedKwh } = response(at);
    const share = exposure(generatedKwh, base);
    const savingIn = (): Streams => {
      if (!isLucky || base.years.length === 1) return streams;
      const off = repriced({ ...luck(), generatedKwh, at: AS_GIVEN }, at);
      return streamsBy((stream) => streams[stream] + share * off[stream]);
    };
    return presentValue(
      cashFlowOf(savingIn, { ...owned, capitalCost: owned.capitalCost * capital }, finance),
      finance.discountRate,
    );
  };
  const values = Float64Array.from({ length: LIVES }, (_, life) => {
    const [fuel, other] = normalPair(life, [2, 3]);
    const power = uncertainty.correlation * fuel + Math.sqrt(1 - uncertainty.correlation ** 2) * other;
    return valueOf(factorsAt([fuel, power, ...normalPair(life, [5, 7])]), true);
  }).sort();
  const given = UNCERTAIN.map(() => 1);
  const drivers = UNCERTAIN.flatMap((of, i): Driver[] => {
    const [low, high] = [-DECILE, DECILE].map((z) => valueOf(given.with(i, factorsAt(given.map(() => z))[i]), false));
    return uncertainty[of] > 0 ? [{ of, low, high }] : [];
  });
  if (base.years.length > 1) {
    const lives = Float64Array.from({ length: LIVES / 5 }, () => valueOf(given, true)).sort();
    drivers.push({ of: "breakdowns", low: percentile(lives, 0.9), high: percentile(lives, 0.1) });
  }
  const [p10, p50, p90] = [0.1, 0.5, 0.9].map((share) => percentile(values, share));
  return {
    lives: LIVES,
    npv: { mean: estimate(values).mean, p10, p50, p90 },
    chanceOfLoss: values.filter((value) => value < 0).length / LIVES,
    drivers: drivers.sort((a, b) => Math.abs(b.high - b.low) - Math.abs(a.high - a.low)),
    values,
  };
}
