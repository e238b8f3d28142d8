import { isReal } from "../../model/problem.js";
import type { Backend } from "../backend.js";
import { scheduleLayered } from "./layered.js";
import { lowerBound } from "./lower-bound.js";
import { simulate } from "./montecarlo.js";
import { simulateReal } from "./real/montecarlo.js";
import { scheduleReal } from "./real/schedule.js";
import { climb } from "./worst-case.js";

/** The pure-TypeScript core: the readable reference for the kernels in assembly/. It holds no state. */
export const tsBackend: Backend = {
  name: "ts",
  schedule: (problem, ...rest) =>
    isReal(problem) ? scheduleReal(problem, ...rest) : scheduleLayered(problem, ...rest),
  simulate: (problem, ...rest) => (isReal(problem) ? simulateReal(problem, ...rest) : simulate(problem, ...rest)),
  lowerBound,
  climb,
};
