// All that the user has said. Its plant and its tariff are the command line's files, though perhaps not yet complete.
import type { FileColumn, Plant, Question, Tariff } from "gridchase";

export const ROLES = ["load", "heat", "renewable", "price"] as const;
export type Role = (typeof ROLES)[number];
export const PRICINGS = ["flat", "periods", "urdb", "market"] as const;
export type Answer = Question["answers"][number];

export interface UserFile {
  name: string;
  data: Uint8Array;
  /** Until its columns have been put to the uses that they suggest. */
  isNew?: boolean;
  columns?: FileColumn[];
}

/** A column in use. */
export interface Series {
  role: Role;
  file: string;
  column: string;
  hasUnit: boolean;
}

export interface Project {
  files: UserFile[];
  series: Series[];
  /** Whether the heat's columns are the gas that the boiler burns. */
  heatIsGas: boolean;
  /** What the files leave open, by the keys of `ReadOptions`. `column` is the rate of a URDB file. */
  answers: Record<string, Answer>;
  pricing: (typeof PRICINGS)[number];
  tariff: Tariff;
  /** The table of periods while a flat price is chosen, and the other way round. */
  sparePeriods?: Tariff["periods"];
  /** The file's name and text. */
  urdb?: { name: string; data: string };
  market: { addedPerKwh?: number; publishedHour?: number; sells?: boolean };
  plant: Plant;
  budget?: number;
  /** The paths of the values that were offered, and have not been confirmed. */
  assumed: string[];
}

/** Shares the files' bytes, which never change. */
export const copyOf = (project: Project): Project => ({
  ...structuredClone({ ...project, files: [] }),
  files: project.files.map((file) => ({ ...file })),
});

export const hasOwnTariff = ({ pricing }: Project): boolean => pricing === "flat" || pricing === "periods";
export const usesGasMeter = ({ heatIsGas, series }: Project): boolean =>
  heatIsGas && series.some(({ role }) => role === "heat");
