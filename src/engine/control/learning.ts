import { checkTrace } from "../../model/checks/trace.js";
import { formatSlot } from "../../model/helpers/words.js";
import { InputError } from "../../model/public/errors.js";
import type { History } from "../../model/records/problem.js";
import { Diary, type DiaryPages, stepsOf } from "../site/diary.js";
import { pastOf, writeDiary } from "../site/history.js";
// What a controller has learned: a diary of the last weeks, which may begin with a trace.
import type { PRICES } from "./steps.js";
import type { Window } from "./window.js";

/** No decision depends on anything older. */
export const DAYS_KEPT = 42;

export interface Learned {
  pages: DiaryPages;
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
  const diary = new Diary(trace.slotHours);
  writeDiary(diary, trace);
  diary.keepLast(DAYS_KEPT * diary.stepsPerDay);
  return { pages: { ...diary.pages, count: 0, sums: {} }, dated: trace.start !== undefined };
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
  const diary = new Diary(trace.slotHours, before && { ...before.pages, means, sums: { ...before.pages.sums } });
  if (before?.dated !== undefined) diary.endBefore(wall, before.dated && trace.start !== undefined);
  const offset = diary.add(wall, trace, 0);
  diary.keepLast(DAYS_KEPT * diary.stepsPerDay);
  const steps = diary.trace(trace, (key) =>
    key.endsWith("Kw") ? 0 : (plant[key as (typeof PRICES)[number]] ?? trace[key]?.[0] ?? 0),
  );
  const { pages, stepsPerDay, length, stepHours } = diary;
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
