// What holds in one slot, or on average over several.

import { isOut } from "../records/limits.js";
import { GeneralProblem, View } from "../records/problem.js";
import { type Doubles, doubles } from "../target/arrays.js";

export class Slot {
  residual: f64 = 0;
  load: f64 = 0;
  heat: f64 = 0;
  price: f64 = 0;
  heatPrice: f64 = 0;
  fuelPrice: f64 = 0;
  exportPrice: f64 = 0;
  hours: f64 = 0;
  gridUp: bool = true;
  /** A bit for each demand charge that applies. */
  charged: i32 = 0;
  /** For each of those, the import above which a planner counts its price. */
  readonly caps: Doubles;

  constructor(problem: GeneralProblem) {
    this.caps = doubles(problem.limits.charges.length);
  }

  read(problem: GeneralProblem, view: View, t: i32): void {
    const limits = problem.limits;
    this.residual = view.residual[t];
    this.load = view.load[t];
    this.heat = view.heat[t];
    this.price = view.price[t];
    this.heatPrice = problem.heatPrice[t];
    this.fuelPrice = limits.fuelPrice[t];
    this.exportPrice = limits.exportPrice[t];
    this.hours = problem.slotHours;
    this.gridUp = !isOut(limits.gridOutages, t);
    this.charged = limits.charges.length > 0 ? limits.charged[t] : 0;
  }

  /** The mean of the slots from `from` to `last`. */
  readMean(problem: GeneralProblem, view: View, from: i32, last: i32): void {
    const limits = problem.limits;
    this.read(problem, view, from);
    for (let t = from + 1; t <= last; t++) {
      const share: f64 = 1 / ((t - from + 1) as f64);
      this.residual += share * (view.residual[t] - this.residual);
      this.load += share * (view.load[t] - this.load);
      this.heat += share * (view.heat[t] - this.heat);
      this.price += share * (view.price[t] - this.price);
      this.heatPrice += share * (problem.heatPrice[t] - this.heatPrice);
      this.fuelPrice += share * (limits.fuelPrice[t] - this.fuelPrice);
      this.exportPrice += share * (limits.exportPrice[t] - this.exportPrice);
      if (limits.charges.length > 0) this.charged |= limits.charged[t];
    }
  }

  /** Becomes like `other`, and returns whether that changed anything. */
  adopt(other: Slot): bool {
    let same =
      this.residual === other.residual &&
      this.heat === other.heat &&
      this.price === other.price &&
      this.load === other.load &&
      this.heatPrice === other.heatPrice &&
      this.fuelPrice === other.fuelPrice &&
      this.exportPrice === other.exportPrice &&
      this.hours === other.hours &&
      this.gridUp === other.gridUp &&
      this.charged === other.charged;
    for (let c = 0; other.charged >> c !== 0; c++) {
      if ((other.charged >> c) & 1 && this.caps[c] !== other.caps[c]) same = false;
      this.caps[c] = other.caps[c];
    }
    if (same) return false;
    this.residual = other.residual;
    this.load = other.load;
    this.heat = other.heat;
    this.price = other.price;
    this.heatPrice = other.heatPrice;
    this.fuelPrice = other.fuelPrice;
    this.exportPrice = other.exportPrice;
    this.hours = other.hours;
    this.gridUp = other.gridUp;
    this.charged = other.charged;
    return true;
  }
}
