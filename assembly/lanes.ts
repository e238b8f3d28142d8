// The exports of the module that walks runs in lanes. It is loaded with the first simulation or sweep.
export { allocate, clear } from "./memory";
export { simulate } from "./montecarlo/simulate";
export { simulateGeneral } from "./general/montecarlo";
