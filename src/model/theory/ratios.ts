// The closed forms of Menati, Chau and Chen (2022), extended to the edges that the paper leaves out.

/** One unit as the formulas see it. Energy and running cost are per slot. */
export interface Economics {
  /** L: what a slot at full output makes. */
  fullKwh: number;
  /** β */
  startupCost: number;
  /** c_m */
  runningCost: number;
  /** c_o */
  energyCost: number;
  /** p_max + η·c_g: the most that a kWh made on site can be worth. */
  bestValue: number;
}

/** α: the unit's cost per kWh at full output, over the most that kWh can be worth. From 1 up, running never pays. */
export function alpha({ fullKwh, runningCost, energyCost, bestValue }: Economics): number {
  return bestValue > 0 ? (energyCost + runningCost / fullKwh) / bestValue : 1;
}

/** The largest δ: what a slot at full output and the highest price saves. */
export function bestSaving({ fullKwh, runningCost, energyCost, bestValue }: Economics): number {
  return fullKwh * (bestValue - energyCost) - runningCost;
}

export function gridOnlyRatio(unit: Economics): number {
  return Math.max(1, 1 / alpha(unit));
}

export function chaseRatio(unit: Economics): number {
  return Math.max(1, 3 - 2 * alpha(unit));
}

/** Where running never pays, or starting is free, there is no decision to get wrong. */
export function isTrivial(unit: Economics): boolean {
  return alpha(unit) >= 1 || unit.startupCost === 0;
}

/** 3 − 2f(α, w) */
export function chaseLkRatio(unit: Economics, window: number): number {
  if (isTrivial(unit)) return 1;
  const { fullKwh, startupCost, runningCost, energyCost } = unit;
  const a = alpha(unit);
  const idling = window * runningCost * (fullKwh * energyCost + runningCost);
  if (idling === 0) return 3 - 2 * a;
  const starting = startupCost * (fullKwh * energyCost + runningCost / (1 - a));
  return 3 - 2 * (a + (1 - a) / (1 + starting / idling));
}

/** R_on(λ): the worst ratio of a start that is regretted. */
export function ratioOn(unit: Economics, window: number, threshold: number): number {
  if (isTrivial(unit)) return 1;
  const { fullKwh, startupCost, runningCost, energyCost, bestValue } = unit;
  const idling = window * runningCost;
  const margin = 1 - runningCost / (fullKwh * (bestValue - energyCost));
  const regret = (q: number): number =>
    (2 * startupCost - q) / (startupCost + (2 * idling - q + (energyCost / bestValue) * threshold) * margin);
  return 1 + (1 - alpha(unit)) * Math.max(regret(0), regret(idling));
}

/** R_off(λ): the worst ratio of staying off. */
export function ratioOff(unit: Economics, window: number, threshold: number): number {
  if (isTrivial(unit) || threshold === 0) return 1;
  const idling = window * unit.runningCost;
  return (idling + threshold) / (idling + (unit.energyCost / unit.bestValue) * threshold);
}

/** λ*: the largest threshold within reach at which R_on is still no less than R_off. */
export function bestThreshold(unit: Economics, window: number): number {
  if (isTrivial(unit)) return 0;
  const holds = (threshold: number): boolean => ratioOn(unit, window, threshold) >= ratioOff(unit, window, threshold);
  let low = 0;
  let high = Math.min(unit.startupCost, window * bestSaving(unit));
  if (holds(high)) return high;
  for (let step = 0; step < 52; step++) {
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return low;
}

export function chasePpRatio(unit: Economics, window: number, threshold: number): number {
  return Math.max(ratioOn(unit, window, threshold), ratioOff(unit, window, threshold));
}
