// The pieces of a model in LP format.

/**
 * How many kW and how much money are 1 in the model. A solver's tolerances are absolute, so it is exact only on
 * numbers of a usual size. Powers of two lose no digits.
 */
export interface Scale {
  kw: number;
  money: number;
}

/** What one part of the plant adds to the model for one slot. Objective terms are in money per kW, or per whole number. */
export interface Part {
  costs: string[];
  rows: string[];
  bounds: string[];
  wholes: string[];
}

export const term = (coefficient: number, name: string): string =>
  coefficient === 0 ? "" : ` ${coefficient < 0 ? "-" : "+"} ${Math.abs(coefficient)} ${name}`;

/** Some solvers limit the length of a line. */
export const wrapped = (terms: readonly string[]): string =>
  terms.map((each, i) => (i % 6 === 5 ? `${each}\n` : each)).join("");

export const onName = (n: number, t: number): string => `on_${n}_${t}`;
export const outputName = (n: number, t: number): string => `kw_${n}_${t}`;
export const storeName = (s: number, flow: "in" | "out" | "level" | "fills" | "spared", t: number): string =>
  `${s === 0 ? "battery" : "tank"}_${flow}_${t}`;
