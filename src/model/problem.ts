// A plant and a trace, checked and reduced to the numbers that the kernels read.

/** A unit, with its costs per slot. */
export interface Unit {
  capacity: number;
  startupCost: number;
  runningCost: number;
  energyCost: number;
  heatRecovery: number;
}

/** The series that a forecast can get wrong. */
export interface View {
  /** Load less renewables; negative where renewables are in surplus. */
  residual: Float64Array;
  heat: Float64Array;
  price: Float64Array;
}

export interface Problem {
  slots: number;
  slotHours: number;
  /** In merit order: the first serves the lowest layer of demand. */
  units: Unit[];
  real: View;
  /** What the policies see of later slots. The same object as `real` for a perfect forecast. */
  seen: View;
  heatPrice: Float64Array;
}
