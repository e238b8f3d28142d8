// The twin of src/kernels/ts/adaptive/similar-days.ts.

export const DAYS_COMPARED = 28;
export const STEPS_COMPARED = 6;
export const FADING: f64 = 0.85;
export const LEAD_KEPT: f64 = 0.87;
export const LEAD_LASTING: f64 = 0.3;
const SAME_WEEKDAY: f64 = 15;

export function weightOf(daysAgo: i32, distance: f64): f64 {
  return (daysAgo % 7 === 0 ? SAME_WEEKDAY : 1) / (distance * distance);
}
