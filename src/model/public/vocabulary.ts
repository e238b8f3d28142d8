// The fixed names that options and results use.

export const POLICY_NAMES = [
  "grid-only",
  "optimal",
  "chase",
  "chase-lk",
  "chase-lk+",
  "chase-pp",
  "chase-pp+",
  "rhc",
  "guarded",
  "adaptive",
] as const;

/** A rule for when to run each unit. `optimal` needs the whole trace in advance. The default is `guarded`, or `adaptive` for a
 * plant with a key that `guarded` was not made for, such as a store or a demand charge.
 */
export type PolicyName = (typeof POLICY_NAMES)[number];

/** `perfect` shows a policy the real values; `given` shows it the trace's forecast columns. */
export type Forecast = "perfect" | "given";

/** `wasm` is the WebAssembly SIMD engine; `ts` is the pure-TypeScript core. They give identical results. */
export type BackendName = "wasm" | "ts";

/** The law of simulated forecast errors. `hyperbolic` is Barndorff-Nielsen's, with heavier tails. */
export type NoiseLaw = "gaussian" | "hyperbolic";
