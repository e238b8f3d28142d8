// What a solver is asked, and what it answers.

export interface SolverTask {
  model: string;
  seconds: number;
  /** The relative gap at which to stop. */
  gap: number;
  /** On/off variables and their values in a known schedule. Left out where only the bound is wanted. */
  start?: { states: string[]; values: number[]; outputs: string[] };
}

export interface SolverAnswer {
  /** -Infinity if none was proved. */
  bound: number;
  /** No worse than the start. */
  found?: { states: number[]; outputs: number[] };
}
