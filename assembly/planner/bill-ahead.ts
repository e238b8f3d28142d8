// What the rest of the bill is expected to make of a kWh and of a kW: the tier that the month will end in, and the later
// months that a new peak would bind.

import {
  type Account,
  BY_TIER,
  HOURS,
  IMPORTED,
  IMPORTED_BEFORE,
  inTier,
  LEVEL,
  PASSIVE_BEFORE,
  PASSIVE_KWH,
  RENEWAL,
} from "../general/account.js";
import { type PlantLimits, UNKNOWN } from "../records/limits.js";
import type { Doubles } from "../target/arrays.js";
import { clamp, max, min } from "../target/numbers.js";

/** Early in a month, the pace of the month before counts as so many hours of it. */
const HOURS_OF_PACE: f64 = 48;

/** The kWh that the month will end with. `kw` stands in for a pace that is not known. */
function projected(account: Account, kwh: i32, before: i32, hoursLeft: f64, kw: f64): f64 {
  const sum = account.state[account.tally + kwh];
  const pace = account.state[account.tally + before];
  const counted: f64 = pace === UNKNOWN ? 0 : HOURS_OF_PACE;
  const hours = account.state[account.tally + HOURS] + counted;
  return sum + hoursLeft * (hours > 0 ? (sum + pace * counted) / hours : kw);
}

/** The mean surcharge of tier `k` on the month's import. */
function meanSurcharge(account: Account, k: i32, t: i32): f64 {
  const imported = account.state[account.tally + IMPORTED];
  return imported > 0
    ? account.state[account.tally + BY_TIER + 2 * k] / imported
    : account.problem.limits.tiers!.surcharges[k][t];
}

/** The mean surcharge on the kWh of a month from `from` up to `to`. */
function surchargeOver(account: Account, from: f64, to: f64, t: i32): f64 {
  const ends = account.problem.limits.tiers!.ends;
  let sum: f64 = 0;
  for (let k = 0; k < ends.length; k++)
    sum += meanSurcharge(account, k, t) * (inTier(ends, k, to) - inTier(ends, k, from));
  return sum / (to - from);
}

/** Fills `weights` for `surchargeIn`. They are renewed daily, and more often at first and near the month's end. */
export function weighTiers(account: Account, t: i32, hoursLeft: f64, weights: Doubles): void {
  const problem = account.problem;
  const ends = problem.limits.tiers!.ends;
  const state = account.state;
  const at = account.tally;
  const hours = state[at + HOURS];
  if (hours >= state[at + RENEWAL]) {
    const kw = max(0, problem.measured.residual[t]);
    const end = 1 + projected(account, IMPORTED, IMPORTED_BEFORE, hoursLeft, kw);
    const passive = 1 + projected(account, PASSIVE_KWH, PASSIVE_BEFORE, hoursLeft, kw);
    let made: f64 = 1;
    for (let n = 0; n < problem.units.length; n++) made += problem.units[n].capacity * (hours + hoursLeft);
    let level = surchargeOver(account, end - 1, end, t);
    // Where later tiers are cheaper, the units may pay only by reaching down into the dear ones.
    const reached = surchargeOver(account, max(0, passive - made), passive, t);
    if (reached > surchargeOver(account, passive - 1, passive, t) + 1e-9) level = max(level, reached);
    for (let k = 0; k < ends.length; k++) {
      state[at + BY_TIER + 2 * k + 1] = inTier(ends, k, end) / end;
      level -= state[at + BY_TIER + 2 * k + 1] * meanSurcharge(account, k, t);
    }
    state[at + LEVEL] = level;
    const known: f64 = state[at + IMPORTED_BEFORE] === UNKNOWN ? hours : 24;
    state[at + RENEWAL] = hours + clamp(min(hoursLeft / 8, known), 1, 24) - 1e-6;
  }
  for (let k = 0; k < ends.length; k++) weights[k] = state[at + BY_TIER + 2 * k + 1];
  weights[ends.length] = state[at + LEVEL];
}

/** What a kWh in slot `t` is expected to cost beyond its plain price. Besides its own tier prices, it moves the whole month's. */
export function surchargeIn(limits: PlantLimits, weights: Doubles, t: i32): f64 {
  const tiers = limits.tiers;
  if (!tiers) return 0;
  let surcharge = weights[tiers.ends.length];
  for (let k = 0; k < tiers.ends.length; k++) surcharge += weights[k] * tiers.surcharges[k][t];
  return surcharge;
}

/** The peak of charge `c` above which about half of the later months would be bound. They are taken to be like those a year before. */
export function bindingPeak(account: Account, c: i32): f64 {
  const charges = account.problem.limits.charges;
  let bound = 0;
  while (charges[bound].ratchetMonths === 0 || charges[bound].ratchetOf !== c) bound++;
  const months = charges[bound].ratchetMonths;
  let sum: f64 = 0;
  let count: f64 = 0;
  for (let ago = 1; ago <= 11; ago++) {
    if (account.earlierPeak(c, ago) === UNKNOWN) continue;
    sum += account.earlierPeak(c, ago);
    count++;
  }
  if (count === 0) return Infinity;
  let peaks: f64 = 0;
  let standing: f64 = 0;
  for (let later = months; later >= 1; later--) {
    if (later < months) standing = max(standing, account.earlierPeak(c, months - later));
    const own = later < 12 ? account.earlierPeak(c, 12 - later) : UNKNOWN;
    peaks += max(standing, (own === UNKNOWN ? sum / count : own) / charges[bound].ratchetShare);
  }
  return peaks / months;
}
