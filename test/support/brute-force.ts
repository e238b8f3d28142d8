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

/** What the site pays in a slot for this much power and heat from the units. Infinity if the power has nowhere to go. */
function siteCost(plant, trace, t, power, heat) {
  const net = trace.loadKw[t] - trace.renewableKw[t];
  const limit = trace.exportPricePerKwh ? (plant.exportLimitKw ?? Infinity) : 0;
  const exportPrice = trace.exportPricePerKwh?.[t] ?? 0;
  const forcedOut = Math.max(0, power - Math.max(0, net));
  if (forcedOut > limit) return Infinity;
  const sold = exportPrice > 0 ? Math.min(limit, forcedOut + Math.max(0, -net)) : forcedOut;
  const heatPrice = trace.heatPricePerKwh?.[t] ?? plant.heatPricePerKwh;
  return (
    trace.pricePerKwh[t] * Math.max(0, net - power) -
    exportPrice * sold +
    heatPrice * Math.max(0, trace.heatKw[t] - heat)
  );
}

/** Each state that a unit can be in next, in whole kW and hourly slots. */
function movesOf(unit, { on, hours, kw }, t) {
  const {
    capacityKw,
    minOutputKw = 0,
    minUpHours = 0,
    minDownHours = 0,
    rampKwPerHour = Infinity,
    outages = [],
  } = unit;
  const jump = Math.max(rampKwPerHour, minOutputKw);
  const mayChange = hours >= (on ? minUpHours : minDownHours);
  const lasted = (stays) => (stays ? Math.min(9, hours + 1) : 1);
  const moves = !on || (mayChange && !(kw > jump)) ? [{ on: false, hours: lasted(!on), kw: 0 }] : [];
  if (outages.some(({ from, to }) => t >= from && t < to) || !(on || mayChange)) return moves;
  for (let next = minOutputKw; next <= capacityKw; next++) {
    if (on ? !(Math.abs(next - kw) > rampKwPerHour) : next <= jump)
      moves.push({ on: true, hours: lasted(on), kw: next });
  }
  return moves;
}

/** Tries every whole output of every unit in every slot. Infinity if no schedule keeps the limits. */
export function bruteForceReal(plant, trace) {
  const known = new Map();
  const from = (t, states) => {
    if (t === trace.loadKw.length) return 0;
    const key = JSON.stringify([t, states]);
    if (known.has(key)) return known.get(key);
    const choices = plant.generators.reduce(
      (lists, unit, n) => lists.flatMap((list) => movesOf(unit, states[n], t).map((move) => [...list, move])),
      [[]],
    );
    const costs = choices.map((next) => {
      let [cost, power, heat] = [0, 0, 0];
      plant.generators.forEach((unit, n) => {
        const fuel = (unit.fuelKwhPerKwh ?? 0) * (trace.fuelPricePerKwh?.[t] ?? plant.fuelPricePerKwh);
        if (next[n].on)
          cost +=
            (unit.energyCostPerKwh + fuel) * next[n].kw +
            unit.runningCostPerHour +
            (states[n].on ? 0 : unit.startupCost);
        [power, heat] = [power + next[n].kw, heat + unit.heatRecovery * next[n].kw];
      });
      return cost + siteCost(plant, trace, t, power, heat) + from(t + 1, next);
    });
    return known.set(key, Math.min(...costs)).get(key);
  };
  return from(
    0,
    plant.generators.map(({ initial }) => ({
      on: initial?.on ?? false,
      hours: initial?.hours ?? 9,
      kw: initial?.outputKw,
    })),
  );
}
