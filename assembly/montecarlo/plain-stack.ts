// The δ of ./savings.ts across runs, for a plant that neither exports nor has to use all of its heat. The units for which
// every run has room are stacked as plain numbers, so a unit's row seldom needs any work on those below it.

import { blockedSaving, gainOf, lossOf } from "../general/savings.js";
import { Job } from "../job.js";
import { isOut } from "../records/limits.js";
import { Doubles, doubles } from "../target/arrays.js";
import { held, within } from "../target/lanes.js";
import { clamp } from "../target/numbers.js";
import { fillLanes, LANES } from "./lanes.js";

export function isPlain(problem: Job): bool {
  return problem.limits.exportLimit === 0 && problem.limits.dumpsHeat;
}

function fullHeatOf(problem: Job, n: i32): f64 {
  return problem.limits.units[n].noLoadHeat + problem.unit(n).heatRecovery * problem.unit(n).capacity;
}

@unmanaged
export class PlainStack {
  private problem: Job;
  /** Rows, or only their first pairs while all runs agree. */
  private below: Doubles = doubles(LANES);
  private heatBelow: Doubles = doubles(LANES);
  private minBelow: Doubles = doubles(LANES);

  constructor(problem: Job) {
    this.problem = problem;
  }

  /** `residuals` is followed by the heat row. No run's demand is under `leastDemand`. */
  fill(n: i32, slot: i32, residuals: Doubles, leastDemand: f64, savings: Doubles): void {
    const problem = this.problem;
    if (isOut(problem.limits.units[n].outages, slot)) return fillLanes(savings, blockedSaving(problem, n, slot));
    const varies = this.stackBelow(n, slot, residuals, leastDemand);
    const unit = problem.unit(n);
    const limits = problem.limits.units[n];
    const fuelPrice = problem.limits.fuelPrice[slot];
    const margin = problem.measured.price[slot] - (unit.energyCost + limits.fuelUse * fuelPrice);
    const heatValue = unit.heatRecovery * problem.heatPrice[slot];
    const zero = f64x2.splat(0);
    const powerGain = held(f64x2.splat(margin < 0 ? 0 : margin));
    const heatGain = held(f64x2.splat(clamp(margin + heatValue, 0, heatValue)));
    const capacity = held(f64x2.splat(unit.capacity));
    const noLoadHeat = held(f64x2.splat(limits.noLoadHeat));
    const perHeat = held(f64x2.splat(unit.perHeat));
    const running = unit.runningCost + limits.noLoadFuel * fuelPrice * problem.slotHours;
    // A branch in the first loop would keep its constants from being lifted out, so the rarer terms have their own.
    const hasMore = margin < 0 || limits.noLoadHeat > 0;
    const scale = held(f64x2.splat(hasMore ? 1 : problem.slotHours));
    const cost = held(f64x2.splat(hasMore ? 0 : running));
    const below = this.below;
    const heatBelow = this.heatBelow;
    const heats = residuals.from(LANES);
    const each = varies ? -1 : 0;
    for (let i = 0; i < LANES; i += 2) {
      const served = within(f64x2.sub(residuals.pair(i), below.pair(i & each)), zero, capacity);
      const heatLayer = f64x2.sub(heats.pair(i), heatBelow.pair(i & each));
      const warm = within(f64x2.mul(f64x2.sub(heatLayer, noLoadHeat), perHeat), zero, served);
      savings.setPair(i, f64x2.sub(f64x2.mul(inline.always(gainOf(powerGain, heatGain, served, warm)), scale), cost));
    }
    const minOutput = held(f64x2.splat(limits.minOutput));
    for (let i = 0; hasMore && i < LANES; i += 2) {
      const heatLayer = f64x2.sub(heats.pair(i), heatBelow.pair(i & each));
      const warm = within(f64x2.mul(f64x2.sub(heatLayer, noLoadHeat), perHeat), zero, minOutput);
      const loss = inline.always(lossOf(f64x2.splat(margin), f64x2.splat(heatValue), minOutput, warm));
      const idle = f64x2.mul(problem.heatPrice.splat(slot), within(heatLayer, zero, noLoadHeat));
      const gain = f64x2.add(f64x2.add(savings.pair(i), loss), idle);
      savings.setPair(i, f64x2.sub(f64x2.mul(gain, f64x2.splat(problem.slotHours)), f64x2.splat(running)));
    }
    if (!varies) return;
    const blocked = held(f64x2.splat(blockedSaving(problem, n, slot)));
    const minBelow = this.minBelow;
    for (let i = 0; i < LANES; i += 2) {
      const usable = f64x2.le(f64x2.add(minBelow.pair(i), minOutput), f64x2.pmax(residuals.pair(i), zero));
      savings.setPair(i, v128.bitselect(savings.pair(i), blocked, usable));
    }
  }

  /** Returns whether some run may lack room for unit `n` or one below it. */
  private stackBelow(n: i32, slot: i32, residuals: Doubles, leastDemand: f64): bool {
    const problem = this.problem;
    let below: f64 = 0;
    let heatBelow: f64 = 0;
    let minBelow: f64 = 0;
    let m = 0;
    for (; m <= n; m++) {
      if (isOut(problem.limits.units[m].outages, slot)) continue;
      const needed = minBelow + problem.limits.units[m].minOutput;
      if (needed > leastDemand) break;
      if (m === n) {
        this.below.setPair(0, f64x2.splat(below));
        this.heatBelow.setPair(0, f64x2.splat(heatBelow));
        return false;
      }
      below += problem.unit(m).capacity;
      heatBelow += fullHeatOf(problem, m);
      minBelow = needed;
    }
    fillLanes(this.below, below);
    fillLanes(this.heatBelow, heatBelow);
    fillLanes(this.minBelow, minBelow);
    for (; m < n; m++) if (!isOut(problem.limits.units[m].outages, slot)) this.addWhereRoom(m, residuals);
    return true;
  }

  private addWhereRoom(n: i32, residuals: Doubles): void {
    const minOutput = held(f64x2.splat(this.problem.limits.units[n].minOutput));
    const capacity = held(f64x2.splat(this.problem.unit(n).capacity));
    const fullHeat = held(f64x2.splat(fullHeatOf(this.problem, n)));
    const below = this.below;
    const heatBelow = this.heatBelow;
    const minBelow = this.minBelow;
    for (let i = 0; i < LANES; i += 2) {
      const usable = f64x2.le(f64x2.add(minBelow.pair(i), minOutput), f64x2.pmax(residuals.pair(i), f64x2.splat(0)));
      below.setPair(i, f64x2.add(below.pair(i), v128.and(capacity, usable)));
      heatBelow.setPair(i, f64x2.add(heatBelow.pair(i), v128.and(fullHeat, usable)));
      minBelow.setPair(i, f64x2.add(minBelow.pair(i), v128.and(minOutput, usable)));
    }
  }
}
