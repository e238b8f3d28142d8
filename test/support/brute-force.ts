/** The least cost of one slot with this much capacity on, from the corners of a piecewise linear cost. */
function slotCost(plant, trace, t, capacity) {
  const { energyCostPerKwh, heatRecovery } = plant.generators[0];
  const net = Math.max(0, trace.loadKw[t] - trace.renewableKw[t]);
  const most = Math.min(net, capacity);
  const corners = [0, most, heatRecovery > 0 ? Math.min(most, trace.heatKw[t] / heatRecovery) : 0];
  const cost = (made) =>
    trace.pricePerKwh[t] * (net - made) +
    energyCostPerKwh * made +
    plant.heatPricePerKwh * Math.max(0, trace.heatKw[t] - heatRecovery * made);
  return Math.min(...corners.map(cost)) * trace.slotHours;
}

/** Tries every on/off pattern of units that are alike but for capacity. */
export function bruteForce(plant, trace, t = 0, before = 0) {
  if (t === trace.loadKw.length) return 0;
  let best = Infinity;
  for (let pattern = 0; pattern < 1 << plant.generators.length; pattern++) {
    let capacity = 0;
    let cost = 0;
    plant.generators.forEach((unit, n) => {
      if (!((pattern >> n) & 1)) return;
      capacity += unit.capacityKw;
      cost += unit.runningCostPerHour * trace.slotHours + ((before >> n) & 1 ? 0 : unit.startupCost);
    });
    best = Math.min(best, cost + slotCost(plant, trace, t, capacity) + bruteForce(plant, trace, t + 1, pattern));
  }
  return best;
}
