import { isGeneral } from "../../model/records/problem.js";
import type { Backend } from "../backend.js";
import { withPlanning } from "../planned.js";
import { simulateGeneral } from "./general/montecarlo.js";
import { scheduleGeneral } from "./general/schedule.js";
import { scheduleLayered } from "./layered.js";
import { lowerBound } from "./lower-bound.js";
import { simulate } from "./montecarlo/simulate.js";
import { foresee, planning } from "./planner/jobs.js";
import { climb } from "./worst-case.js";

/** The pure-TypeScript core: the readable reference for the kernels in assembly/. It holds no state. */
export const tsBackend: Backend = withPlanning(
  {
    name: "ts",
    schedule: (problem, ...rest) =>
      isGeneral(problem) ? scheduleGeneral(problem, ...rest) : scheduleLayered(problem, ...rest),
    simulate: (problem, ...rest) =>
      isGeneral(problem) ? simulateGeneral(problem, ...rest) : simulate(problem, ...rest),
    lowerBound,
    climb,
    foresee,
  },
  planning,
);
