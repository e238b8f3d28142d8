// How much each earlier day counts in an estimate for today.

export const DAYS_COMPARED = 28;
/** The steps over which two days are compared, and what each counts against the one after it. */
export const STEPS_COMPARED = 6;
export const FADING: f64 = 0.85;
/** What is left of today's lead over a day after each step, and the share of its recent mean that lasts. */
export const LEAD_KEPT: f64 = 0.87;
export const LEAD_LASTING: f64 = 0.3;
const SAME_WEEKDAY: f64 = 15;

/** `distance` says how unlike today the day was, and must be above 0. */
export function weightOf(daysAgo: i32, distance: f64): f64 {
  return (daysAgo % 7 === 0 ? SAME_WEEKDAY : 1) / (distance * distance);
}
