// The exports of the main module. src/kernels/wasm/module.ts gives their types.
export { allocate, clear } from "./memory";
export { scheduleLayered } from "./layered";
export { lowerBound } from "./lower-bound";
export { climb } from "./worst-case";
export { scheduleGeneral } from "./general/schedule";
export { foresee, schedulePlanned, simulatePlanned } from "./planner/jobs";
