// What a controller has learned: a diary of the last weeks, which may begin with a trace.
import { checkTrace } from "../../model/checks/trace.js";
import { formatSlot } from "../../model/helpers/words.js";
import { InputError } from "../../model/public/errors.js";
import type { CheckedTrace } from "../../model/public/trace.js";
import type { History } from "../../model/records/problem.js";
import { Diary, type DiaryPages, stepsOf } from "../site/diary.js";
import { pastOf, writeDiary } from "../site/history.js";
import type { Site } from "../site/site.js";

/** No decision depends on anything older. */
const DAYS_KEPT = 48;

export interface Learned {
  pages: DiaryPages;
  /** For pages from a trace, until the first slot places them in time: whether that trace had dates. */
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

/** Adds slot 0 of the site's trace, which starts at the local time `wall`. `before` stays as it is. */
export function learnSlot(
  before: Learned | undefined,
  site: Pick<Site, "plant" | "fleet" | "trace">,
  wall: number,
): { learned: Learned; history: History } {
  const { plant, trace } = site;
  const diary = new Diary(trace.slotHours, before && structuredClone(before.pages));
  if (before?.dated !== undefined) diary.endBefore(wall, before.dated && trace.start !== undefined);
  const offset = diary.add(wall, trace, 0);
  diary.keepLast(DAYS_KEPT * diary.stepsPerDay);
  const constants: Partial<Record<keyof CheckedTrace, number>> = plant;
  const past = pastOf(
    site,
    diary.trace(trace, (key) => constants[key] ?? trace[key]?.[0] ?? 0),
  );
  const { pages, stepsPerDay, length } = diary;
  return {
    learned: { pages },
    history: {
      past,
      stepsPerDay,
      dropped: pages.dropped,
      known: Float64Array.of(length),
      offsets: Float64Array.of(offset),
    },
  };
}
