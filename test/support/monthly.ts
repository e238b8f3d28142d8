import { readTrace } from "../../src/index.js";

/** 2025, with a flat load in each month. */
export function yearAt(monthlyKw, price) {
  const trace = readTrace({ load: 0, price, from: "2025-01-01", to: "2026-01-01" });
  return { ...trace, loadKw: trace.loadKw.map((_, t) => monthlyKw[new Date(Date.UTC(2025, 0, 1, t)).getUTCMonth()]) };
}
