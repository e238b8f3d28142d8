import type { Cost } from "../public/results.js";

export function noCost(): Cost {
  return {
    total: 0,
    grid: 0,
    heat: 0,
    energy: 0,
    running: 0,
    startup: 0,
    export: 0,
    demand: 0,
    fixed: 0,
    standby: 0,
    unserved: 0,
    wear: 0,
  };
}
