// The exports of the module that walks runs in lanes. It is loaded with the first simulation or sweep.
export { allocateArray, clear } from "./target/arrays.wasm.js";
export { simulate } from "./montecarlo/simulate.js";
export { simulateGeneral } from "./montecarlo/general.js";
