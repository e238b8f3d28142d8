// A bound for any plant. If units were paid a price for power and one for heat, each could be planned alone, and any
// such prices give a bound (a Lagrangian relaxation). They are then moved towards where supply meets demand.
import { paidRoomIn, roomIn } from "../../kernels/ts/general/dispatch.js";
import { SLACK } from "../../kernels/ts/general/operator.js";
import { clamp } from "../../kernels/ts/savings.js";
import { costPerKwh, type GeneralProblem, slotsToOutage } from "../../model/records/problem.js";
import { LoneUnit } from "./alone.js";
import type { Relaxation } from "./relaxation.js";

const ROUNDS = { least: 8, most: 60 };
const STEPS_PER_UNIT_SLOT = 3;
/** The first and last move of a price, as shares of a typical cost per kWh. */
const MOVES = { first: 0.25, last: 0.004 };

class Market {
  readonly power: Float64Array;
  readonly heat: Float64Array;
  /** Supply less demand in each slot, at the present prices. */
  readonly sparePower: Float64Array;
  readonly spareHeat: Float64Array;
  readonly #problem: GeneralProblem;
  readonly #unit: LoneUnit;
  readonly #outputs: Float64Array;

  constructor(problem: GeneralProblem, typicalCost: number) {
    this.#problem = problem;
    this.#unit = new LoneUnit(problem.slots);
    this.power = problem.measured.price.map((price) => Math.min(price, typicalCost));
    this.heat = problem.heatPrice.slice();
    [this.sparePower, this.spareHeat, this.#outputs] = Array.from({ length: 3 }, () => new Float64Array(problem.slots));
  }

  /** What the site gains by buying from the units at these prices. */
  buy(capacity: number): number {
    const problem = this.#problem;
    const { measured, limits, heatPrice } = problem;
    let gain = 0;
    for (let t = 0; t < problem.slots; t++) {
      const [price, exportPrice, paid] = [measured.price[t], limits.exportPrice[t], this.power[t]];
      const used = paid < price ? clamp(measured.residual[t], 0, capacity) : 0;
      const sold = paid < exportPrice ? Math.min(capacity, paidRoomIn(problem, t)) : used;
      const bought = paid < exportPrice && paid < 0 ? Math.min(capacity, roomIn(problem, t)) : sold;
      gain +=
        price * used + exportPrice * (sold - used) - paid * bought + (heatPrice[t] - this.heat[t]) * measured.heat[t];
      this.sparePower[t] = -bought;
      this.spareHeat[t] = -measured.heat[t];
    }
    return gain * problem.slotHours;
  }

  /** What a unit gains by selling at them. */
  sell(n: number, trip: number): number {
    const problem = this.#problem;
    const { capacity, energyCost, heatRecovery, runningCost, startupCost } = problem.units[n];
    const limits = problem.limits.units[n];
    const { gains, states } = this.#unit;
    const outputs = this.#outputs;
    for (let t = 0; t < problem.slots; t++) {
      const margin =
        this.power[t] + this.heat[t] * heatRecovery - energyCost - limits.fuelUse * problem.limits.fuelPrice[t];
      const room = roomIn(problem, t) * SLACK;
      outputs[t] = margin > 0 ? Math.min(capacity, room) : limits.minOutput;
      const forbidden =
        limits.minOutput > room || t === trip || (limits.outages.length > 0 && slotsToOutage(limits.outages, t) === 0);
      gains[t] = forbidden ? -Infinity : margin * outputs[t] * problem.slotHours - runningCost;
    }
    const gain = this.#unit.solve(startupCost, limits, trip >= 0 ? trip : limits.initialHold);
    for (let t = 0; t < problem.slots; t++) {
      this.sparePower[t] += states[t] * outputs[t];
      this.spareHeat[t] += states[t] * outputs[t] * heatRecovery;
    }
    return gain;
  }
}

export function relaxBalances(problem: GeneralProblem, trips: readonly number[], budget: number): Relaxation {
  const { slots, slotHours, units, measured, heatPrice } = problem;
  const sum = (of: (n: number) => number): number => units.reduce((total, _, n) => total + of(n), 0);
  const capacity = sum((n) => units[n].capacity);
  const fullCost = sum((n) => costPerKwh(problem, n, 0) * units[n].capacity + units[n].runningCost / slotHours);
  const typicalCost = Math.abs(fullCost / capacity) || Math.abs(measured.price[0]) || 1;
  const [size, recovery] = [
    capacity / Math.min(units.length, 4),
    sum((n) => units[n].heatRecovery) / units.length || 1,
  ];
  const rounds = clamp(Math.floor(budget / (STEPS_PER_UNIT_SLOT * slots * units.length)), ROUNDS.least, ROUNDS.most);
  const market = new Market(problem, typicalCost);
  let mostSaved = Infinity;
  for (let round = 0; round < rounds; round++) {
    mostSaved = Math.min(mostSaved, market.buy(capacity) + sum((n) => market.sell(n, trips[n])));
    // Not a power, whose last bits differ from one JavaScript engine to the next.
    const left = 1 - round / rounds;
    const move = typicalCost * (MOVES.last + MOVES.first * left * left * left);
    for (let t = 0; t < slots; t++) {
      market.power[t] = Math.min(
        measured.price[t],
        market.power[t] - move * clamp(market.sparePower[t] / (2 * size), -1, 1),
      );
      market.heat[t] = clamp(
        market.heat[t] - (move / recovery) * clamp(market.spareHeat[t] / (4 * size * recovery), -1, 1),
        0,
        heatPrice[t],
      );
    }
  }
  return { mostSaved };
}
