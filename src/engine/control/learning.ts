// What a controller has learned: a log of the last weeks, which may begin with a trace.

import type { History } from "../../../assembly/records/problem.js";
import { checkTrace } from "../../model/checks/trace.js";
import { formatSlot } from "../../model/helpers/words.js";
import { InputError } from "../../model/public/errors.js";
import { pastOf, writeLog } from "../site/history.js";
import { type LogPages, MeterLog, stepsOf } from "../site/meter-log.js";
import type { PRICES } from "./steps.js";
import type { Window } from "./window.js";

/** No decision depends on anything older. */
export const DAYS_KEPT = 42;

export interface Learned {
  pages: LogPages;
  /** For pages that the next slot must place in time, such as those from a trace: whether they have dates. */
  dated?: boolean;
}

export function learnFrom(input: unknown, slotHours: number): Learned {
  const trace = checkTrace(input, "history");
  const { stepHours } = stepsOf(slotHours);
  if (stepsOf(trace.slotHours).stepHours !== stepHours) {
    throw new InputError(
      "history",
      `its slots of ${formatSlot(trace.slotHours)} do not fit the controller's of ${formatSlot(slotHours)}. Resample it with convert --slot-minutes.`,
    );
  }
  const log = new MeterLog(trace.slotHours);
  writeLog(log, trace);
  log.keepLast(DAYS_KEPT * log.stepsPerDay);
  return { pages: { ...log.pages, count: 0, sums: {} }, dated: trace.start !== undefined };
}

/** Adds slot 0 of the window, which starts at the local time `wall`. `before` stays as it is. */
export function learnSlot(
  before: Learned | undefined,
  window: Window,
  wall: number,
): { learned: Learned; history: History } {
  const { plant, trace } = window;
  const means = Object.fromEntries(
    Object.entries(before?.pages.means ?? {}).map(([key, values]) => [key, values.slice()]),
  );
  const log = new MeterLog(trace.slotHours, before && { ...before.pages, means, sums: { ...before.pages.sums } });
  if (before?.dated !== undefined) log.endBefore(wall, before.dated && trace.start !== undefined);
  const offset = log.add(wall, trace, 0);
  log.keepLast(DAYS_KEPT * log.stepsPerDay);
  const steps = log.trace(trace, (key) =>
    key.endsWith("Kw") ? 0 : (plant[key as (typeof PRICES)[number]] ?? trace[key]?.[0] ?? 0),
  );
  const { pages, stepsPerDay, length, stepHours } = log;
  const offsets = trace.loadKw.map((_, t) => offset + (t * trace.slotHours) / stepHours);
  return {
    learned: { pages },
    history: {
      past: pastOf(window, steps),
      stepsPerDay,
      dropped: pages.dropped,
      known: offsets.map(() => length),
      offsets,
    },
  };
}
