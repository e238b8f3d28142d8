// CHASE as a policy of your own, for the paper's plants. Run: gridchase compare --policy examples/chase.mjs

/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @type {import("gridchase").UserPolicy} */
export default {
  name: "my-chase",
  start({ plant, slotHours }) {
    // The largest unit serves the lowest layer of demand. A unit's level is what running has saved lately.
    const units = plant.generators
      .flatMap((generator) => Array.from({ length: generator.count ?? 1 }, () => generator))
      .map((unit, place) => ({ unit, place, level: -unit.startupCost }))
      .sort((a, b) => b.unit.capacityKw - a.unit.capacityKw);
    return ({ now, on }) => {
      let [load, heat] = [now.loadKw - now.renewableKw, now.heatKw];
      for (const own of units) {
        const { capacityKw, startupCost, runningCostPerHour, energyCostPerKwh, heatRecovery = 0 } = own.unit;
        const margin = now.pricePerKwh - energyCostPerKwh;
        const heatValue = heatRecovery * (plant.heatPricePerKwh ?? 0);
        const served = clamp(load, 0, capacityKw);
        const warm = heatRecovery > 0 ? clamp(heat / heatRecovery, 0, served) : 0;
        const gain = Math.max(margin, 0) * served + clamp(margin + heatValue, 0, heatValue) * warm;
        own.level = clamp(own.level + (gain - runningCostPerHour) * slotHours, -startupCost, 0);
        if (own.level === 0) on[own.place] = true;
        if (own.level === -startupCost) on[own.place] = false;
        load -= capacityKw;
        heat -= heatRecovery * capacityKw;
      }
      return on;
    };
  },
};
