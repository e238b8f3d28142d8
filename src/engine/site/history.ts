// Gives a problem the past that `adaptive` learns from, and the prices that it knows in advance.

import { MOST_WINDOW_STEPS, STEPS_EXPECTED } from "../../../assembly/records/layout.js";
import type { History, Problem } from "../../../assembly/records/problem.js";
import type { Strategy } from "../../../assembly/records/rule.js";
import type { CheckedTrace } from "../../model/public/trace.js";
import { isGeneral, isPlanned, learns } from "../../model/theory/strategies.js";
import { formatTime, HOUR } from "../../model/time/clock.js";
import { monthAt, monthStart, wallClock } from "../../model/time/months.js";
import { onlineLayout } from "../planning/layouts.js";
import { asGeneral } from "./general-problem.js";
import { publishedSlots, tariffOf, tariffPricesFrom } from "./known-prices.js";
import { LOG_KEYS, type LogKey, MeterLog, stepsOf } from "./meter-log.js";
import { buildProblem, type Site } from "./site.js";

type Basis = Pick<Site, "plant" | "fleet" | "problem" | "trace">;

/** The measured steps. */
export interface Steps {
  /** The local time at which the first begins. */
  wall: number;
  series: (key: LogKey) => Float64Array;
  swings?: Float64Array;
}

/** How many steps a history goes on past the last that is measured. */
export const STEPS_AHEAD = MOST_WINDOW_STEPS + STEPS_EXPECTED;

export function padded(values: Float64Array, length: number): Float64Array {
  if (values.length === length) return values;
  const longer = new Float64Array(length);
  longer.set(values.subarray(0, length));
  return longer;
}

/**
 * The site on these steps, and on `ahead` more. Outages are left out, since the past is looked at to learn about the
 * present plant.
 */
export function pastOf(
  { plant, fleet, problem, trace }: Basis,
  { wall, series, swings }: Steps,
  ahead: number,
): Pick<History, "past" | "stepsPerDay" | "swings" | "hoursLeft"> {
  const { stepHours, stepsPerDay } = stepsOf(trace.slotHours);
  const given = LOG_KEYS.flatMap((key) => (trace[key] ? [[key, series(key)] as const] : []));
  const length = given[0][1].length + ahead;
  const dated = trace.start !== undefined;
  const steps = {
    ...Object.fromEntries(given.map(([key, values]) => [key, padded(values, length)])),
    slotHours: stepHours,
    demandCharges: trace.demandCharges,
    tariff: trace.tariff,
    start: dated ? formatTime({ wall }) : undefined,
  } as CheckedTrace;
  const members = fleet.members.map((member) => ({
    ...member,
    generator: { ...member.generator, outages: undefined },
    unit: { ...member.unit, runningCost: member.generator.runningCostPerHour * stepHours },
  }));
  const [sound, whole] = [
    { ...plant, gridOutages: undefined },
    { ...fleet, members },
  ];
  const plain = buildProblem(sound, steps, whole, "perfect");
  const past = isGeneral(problem) && !isGeneral(plain) ? asGeneral(plain, sound, steps, whole, steps) : plain;
  const months = isGeneral(past) ? past.limits.months : new Int32Array(0);
  const hoursLeft = new Float64Array(months.length);
  for (let step = 0, month = 0, end = -Infinity; step < months.length; step++) {
    const at = wall + Math.round(step * stepHours * HOUR);
    if (at >= end) end = monthStart((month = monthAt(at, dated)) + 1, dated);
    months[step] = month;
    hoursLeft[step] = (end - at) / HOUR;
  }
  return { past, stepsPerDay, hoursLeft, swings: swings ? padded(swings, length) : new Float64Array(0) };
}

/** Writes a whole trace into a log. `each` gets every slot's offset. */
export function writeLog(log: MeterLog, trace: CheckedTrace, each?: (t: number, offset: number) => void): void {
  const wallOf = wallClock(trace);
  for (let t = 0; t < trace.loadKw.length; t++) {
    const offset = log.add(wallOf(t), trace, t);
    each?.(t, offset);
  }
}

/** `fill` stands in for a value that was not given. */
export function stepsIn(log: MeterLog, slotHours: number, fill?: (key: LogKey) => number): Steps {
  const swings = slotHours < log.stepHours ? log.series("swingKw") : undefined;
  return { wall: log.wall, series: (key) => log.series(key, fill?.(key)), swings };
}

function measure(trace: CheckedTrace): Steps & Pick<History, "known" | "offsets"> {
  const [known, offsets] = [new Float64Array(trace.loadKw.length), new Float64Array(trace.loadKw.length).fill(-1)];
  if (stepsOf(trace.slotHours).stepHours === trace.slotHours && !trace.clockChanges?.length) {
    for (let t = 0; t < known.length; t++) known[t] = t + 1;
    const step = trace.slotHours * HOUR;
    const wall = Math.round(Math.floor(wallClock(trace)(0) / step + 1e-6) * step);
    return { wall, series: (key) => trace[key] as Float64Array, known, offsets };
  }
  const log = new MeterLog(trace.slotHours);
  writeLog(log, trace, (t, offset) => {
    known[t] = log.length;
    offsets[t] = offset;
  });
  return { ...stepsIn(log, trace.slotHours), known, offsets };
}

export function historyOf(site: Basis & Pick<Site, "published">): History {
  const { trace, problem, published } = site;
  const tariff = tariffOf(trace);
  const { known, offsets, ...steps } = measure(trace);
  const knowsPrices = tariff !== undefined || published !== undefined;
  const history = {
    ...pastOf(site, steps, knowsPrices || isGeneral(problem) ? STEPS_AHEAD : 0),
    dropped: 0,
    known,
    offsets,
  };
  if (!knowsPrices) return { ...history, prices: null };
  const { past } = history;
  const slots = published === undefined ? new Int32Array(problem.slots) : publishedSlots(trace, published);
  const market = { slots, steps: slots.map((count) => (count > 0 ? known[count - 1] : 0)) };
  const grid = tariff ? { slots: slots.map(() => problem.slots), steps: slots.map(() => past.slots) } : market;
  const sale = trace.exportPricePerKwh ? market : grid;
  const prices = {
    grid: tariff ? tariffPricesFrom(tariff, steps.wall, past.slotHours, past.slots) : past.measured.price,
    sale: isGeneral(past) ? past.limits.exportPrice : past.measured.price,
    gridSteps: grid.steps,
    exportSteps: sale.steps,
    gridSlots: grid.slots,
    exportSlots: sale.slots,
  };
  return { ...history, prices };
}

/** The site's problem, with what these strategies need to learn and to plan. */
export function problemFor(site: Site, strategies: readonly Strategy[]): Problem {
  const { problem } = site;
  if (strategies.some(learns)) problem.history ??= historyOf(site);
  if (strategies.some(isPlanned) && isGeneral(problem)) problem.layout ??= onlineLayout(site.fleet, problem);
  return problem;
}
