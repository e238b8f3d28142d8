// How much each earlier day counts in a guess about today. Step `now` is the last that is complete.

/** The steps over which two days are compared, and what each counts against the one after it. */
export const STEPS_COMPARED = 6;
export const FADING = 0.85;
/** What is left of today's lead over a day after each step, and the share of its recent mean that lasts. */
export const LEAD_KEPT = 0.87;
export const LEAD_LASTING = 0.3;
const SAME_WEEKDAY = 15;

/** `distance` says how unlike today the day was, and must be above 0. */
export function weightOf(daysAgo: number, distance: number): number {
  return (daysAgo % 7 === 0 ? SAME_WEEKDAY : 1) / (distance * distance);
}
