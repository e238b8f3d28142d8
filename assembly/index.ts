// The exports of the module. src/backend/wasm/module.ts gives their types.
export { allocate, clear } from "./memory";
export { scheduleLayered } from "./layered";
export { simulate } from "./montecarlo/simulate";
export { lowerBound } from "./lower-bound";
export { climb } from "./worst-case";

export { scheduleReal } from "./real/schedule";
export { simulateReal } from "./real/montecarlo";
