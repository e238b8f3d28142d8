// Most slots need no plan: bounds on what the future can be worth show that the units should stay as they are, and
// what the heat store should do. That takes one block of units that are free of timers and ramps, and no battery.
import type { Block } from "../../../model/records/layout.js";
import { BATTERY, type GeneralProblem, HEAT_STORE, type View } from "../../../model/records/problem.js";
import { INFEASIBLE } from "../general/dispatch.js";
import { clamp } from "../savings.js";
import type { Forward } from "./forward.js";
import { hourlyCost, levelCount, type Stage } from "./stage.js";
import { stateOfKind } from "./states.js";

export function canSettle(problem: GeneralProblem): boolean {
  const limits = problem.limits;
  for (let n = 0; n < problem.units.length; n++)
    if (limits.units[n].minUp > 1 || limits.units[n].minDown > 1) return false;
  if (limits.stores[BATTERY].capacity > 0) return false;
  return limits.stores[HEAT_STORE].capacity === 0 || (!!limits.dumpsHeat && !limits.heatPriceVaries);
}

export class Settling {
  readonly #block: Block;
  /** For each kind, what a start must earn in this slot, because the time after it cannot repay more than the rest. */
  readonly #hurdles: Float64Array;

  constructor(block: Block) {
    this.#block = block;
    this.#hurdles = new Float64Array(block.kinds.length);
  }

  /** A start can always wait, so the future repays at most all of it. */
  clearHurdles(): void {
    for (let k = 0; k < this.#block.kinds.length; k++) this.#hurdles[k] = 0;
  }

  /** For the slot before `from`, with `ending` after slot `last`. A unit's power must replace nothing dearer than the grid's. */
  setHurdles(problem: GeneralProblem, view: View, from: number, last: number, ending: Float64Array): void {
    const limits = problem.limits;
    for (let k = 0; k < this.#block.kinds.length; k++) {
      const n = this.#block.kinds[k].members[0];
      const unit = problem.units[n];
      let worth = Math.min(this.#worthOfRunning(k, ending), unit.startupCost);
      for (let t = last; t >= from; t--) {
        const price = limits.exportLimit > 0 ? Math.max(view.price[t], limits.exportPrice[t]) : view.price[t];
        const cost = unit.energyCost + limits.units[n].fuelUse * limits.fuelPrice[t];
        const margin = Math.max(0, Math.max(0, price) + unit.heatRecovery * problem.heatPrice[t] - cost);
        const idle = limits.units[n].noLoadHeat * problem.heatPrice[t] - hourlyCost(problem, limits.fuelPrice[t], n);
        worth = clamp(worth + (margin * unit.capacity + idle) * problem.slotHours, 0, unit.startupCost);
      }
      this.#hurdles[k] = unit.startupCost - worth;
    }
  }

  /** Whether no forecast could make it better to switch a unit. If so, the choice is noted in the costed stage. */
  settles(problem: GeneralProblem, stage: Stage, forward: Forward): boolean {
    const block = this.#block;
    const tank = problem.limits.stores[HEAT_STORE];
    const own = block.setOf[forward.state];
    const level = forward.levels[HEAT_STORE] * stage.kept[HEAT_STORE];
    const room = tank.capacity - level;
    const hasStore = levelCount(block) > 1;
    if (!stage.allows(own) || (hasStore ? stage.curves[2 * own + 1].count === 0 : stage.gains[own] === INFEASIBLE))
      return false;
    // A kWh in the store can earn from 0 to this later.
    const heatWorth = Math.max(0, (stage.slot.heatPrice - tank.wearCost) * tank.dischargeEfficiency);
    const change = hasStore ? clamp(stage.curves[2 * own + 1].lastPeak(), -level, room) : 0;
    const gain = hasStore ? stage.curves[2 * own + 1].gainAt(change) : stage.gains[own];
    const enough = gain + 1e-12 * (Math.abs(gain) + heatWorth * Math.abs(change));
    for (let set = 0; set < block.sets; set++) {
      let rival = hasStore ? stage.curves[2 * set + 1].mostWith(-level, room, change, heatWorth) : stage.gains[set];
      for (let k = 0, kinds = block.kinds.length; k < kinds; k++)
        rival -= Math.max(0, block.running[set * kinds + k] - block.running[own * kinds + k]) * this.#hurdles[k];
      if (rival > enough && stage.allows(set)) return false;
    }
    stage.chosen = forward.state;
    stage.levels[BATTERY] = 0;
    stage.levels[HEAT_STORE] = clamp(level + change, 0, tank.capacity);
    return true;
  }

  /** The most that these values put on one more running unit of kind `k`. Without timers, the next state has one fewer. */
  #worthOfRunning(k: number, values: Float64Array): number {
    const kind = this.#block.kinds[k];
    const levels = levelCount(this.#block);
    let worth = 0;
    for (let state = 0; state < this.#block.states; state++) {
      if (kind.running[stateOfKind(kind, state)] === 0) continue;
      for (let at = state * levels; at < (state + 1) * levels; at++)
        worth = Math.max(worth, values[at] - values[at + kind.stride * levels]);
    }
    return worth;
  }
}
