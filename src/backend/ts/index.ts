import type { Backend } from "../backend.js";
import { scheduleLayered } from "./layered.js";
import { lowerBound } from "./lower-bound.js";
import { simulate } from "./montecarlo.js";
import { climb } from "./worst-case.js";

/** The pure-TypeScript core: the readable reference for the kernels in assembly/. It holds no state. */
export const tsBackend: Backend = {
  name: "ts",
  schedule: scheduleLayered,
  simulate,
  lowerBound,
  climb,
};
