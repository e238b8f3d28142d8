// How the build describes the kernels' arguments and results, from their declarations in assembly/.

/** A number, an array of numbers, a list, or a record by its place in `Shapes.records`. */
export type Shape = "f64" | "i32" | "bool" | "Doubles" | "Ints" | "Bytes" | [item: Shape] | number;

export interface Shapes {
  records: { bytes: number; fields: [name: string, offset: number, shape: Shape][] }[];
  kernels: Record<string, { takes: Shape[]; gives: Shape }>;
}
