// The exports of the module. src/kernels/wasm/module.ts gives their types.
export { allocate, clear } from "./memory";
export { scheduleLayered } from "./layered";
export { simulate } from "./montecarlo/simulate";
export { lowerBound } from "./lower-bound";
export { climb } from "./worst-case";

export { scheduleGeneral } from "./general/schedule";
export { simulateGeneral } from "./general/montecarlo";
export { foresee, schedulePlanned, simulatePlanned } from "./planner/jobs";
