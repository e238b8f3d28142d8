import type { Distribution, Estimate } from "../../model/public/study-results.js";

/** The 97.5 % point of Student's t. From six degrees of freedom up, Fisher's series is right to four digits. */
export function studentT(freedom: number): number {
  const exact = [0, 12.7062, 4.30265, 3.18245, 2.77645, 2.57058][freedom];
  return exact ?? 1.959964 + (2.372271 + (2.822499 + (2.55585 + 1.589534 / freedom) / freedom) / freedom) / freedom;
}

export function estimate(values: Float64Array): Estimate {
  const count = values.length;
  // Measuring from the first value keeps the digits, and makes the mean of equal values exactly that value.
  const origin = values[0];
  let sum = 0;
  for (let i = 0; i < count; i++) sum += values[i] - origin;
  const mean = origin + sum / count;
  let squares = 0;
  for (let i = 0; i < count; i++) squares += (values[i] - mean) * (values[i] - mean);
  const sd = count > 1 ? Math.sqrt(squares / (count - 1)) : 0;
  const margin = (studentT(count - 1) * sd) / Math.sqrt(count);
  return { mean, sd, ci95: [mean - margin, mean + margin] };
}

/** It interpolates between neighbours, as spreadsheets and NumPy do. */
export function percentile(sorted: Float64Array, fraction: number): number {
  const position = fraction * (sorted.length - 1);
  const below = sorted[Math.floor(position)];
  return below + (sorted[Math.ceil(position)] - below) * (position % 1);
}

export function distribution(values: Float64Array): Distribution {
  const sorted = values.toSorted();
  return {
    ...estimate(values),
    p5: percentile(sorted, 0.05),
    p50: percentile(sorted, 0.5),
    p95: percentile(sorted, 0.95),
  };
}
