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

/** Each whole flow through the meter that can balance this much power from the units, with its cost. */
function meterOptions(plant, trace, t, power) {
  const [load, renewable] = [trace.loadKw[t], trace.renewableKw[t]];
  const isDown = plant.gridOutages?.some(({ from, to }) => t >= from && t < to);
  const sheds = plant.importLimitKw !== undefined || plant.gridOutages?.length > 0;
  const mostIn = isDown ? 0 : (plant.importLimitKw ?? Infinity);
  const mostOut = isDown || !trace.exportPricePerKwh ? 0 : (plant.exportLimitKw ?? Infinity);
  const options: { bought: number; cost: number }[] = [];
  for (
    let curtailed = 0;
    curtailed <= (plant.curtailsRenewables ? renewable : Math.max(0, renewable - load));
    curtailed++
  ) {
    for (let unserved = 0; unserved <= (sheds ? Math.max(0, load - renewable) : 0); unserved++) {
      const flow = load - renewable + curtailed - unserved - power;
      if (
        flow > mostIn ||
        -flow > mostOut ||
        (flow < 0 && unserved > 0) ||
        (flow > 0 && curtailed > 0 && !plant.curtailsRenewables)
      )
        continue;
      const price = flow < 0 ? trace.exportPricePerKwh[t] : trace.pricePerKwh[t];
      options.push({
        bought: Math.max(0, flow),
        cost: price * flow + (unserved && plant.unservedCostPerKwh * unserved),
      });
    }
  }
  return options;
}

function heatCost(plant, trace, t, heat) {
  if (plant.dumpsHeat === false && heat > trace.heatKw[t]) return Infinity;
  return (trace.heatPricePerKwh?.[t] ?? plant.heatPricePerKwh) * Math.max(0, trace.heatKw[t] - heat);
}

/** For the sites of `wholeSites`, whose month ends with slot 1. A peak is undefined until its period has a slot. */
function billPeaks({ demandCharges = [] as any[] }, peaks, t, bought) {
  let cost = 0;
  const next = demandCharges.map(({ pricePerKw, per, peakSoFarKw = 0, hours }, c) => {
    const isFirst = per === "year" || t < 2;
    const before = t === 2 && !isFirst ? undefined : peaks[c];
    if (hours && (t < 1 || t >= 4)) return before;
    const peak = Math.max(before ?? 0, bought, isFirst ? peakSoFarKw : 0);
    cost += pricePerKw * (peak - (before ?? 0));
    return peak;
  });
  return { cost, next };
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
export function bruteForceGeneral(plant, trace) {
  const known = new Map();
  const from = (t, states, peaks) => {
    if (t === trace.loadKw.length) return 0;
    const key = JSON.stringify([t, states, peaks]);
    if (known.has(key)) return known.get(key);
    const choices = plant.generators.reduce(
      (lists, unit, n) => lists.flatMap((list) => movesOf(unit, states[n], t).map((move) => [...list, move])),
      [[]],
    );
    const costs = choices.flatMap((next) => {
      let [cost, power, heat] = [0, 0, 0];
      plant.generators.forEach((unit, n) => {
        const fuelPrice = trace.fuelPricePerKwh?.[t] ?? plant.fuelPricePerKwh;
        const fuel = (unit.fuelKwhPerKwh ?? 0) * fuelPrice;
        if (next[n].on)
          cost +=
            (unit.energyCostPerKwh + fuel) * next[n].kw +
            unit.runningCostPerHour +
            (unit.noLoadFuelKw ?? 0) * fuelPrice +
            (states[n].on ? 0 : unit.startupCost);
        [power, heat] = [
          power + next[n].kw,
          heat + unit.heatRecovery * next[n].kw + (next[n].on ? (unit.noLoadHeatKw ?? 0) : 0),
        ];
      });
      return meterOptions(plant, trace, t, power).map((meter) => {
        const billed = billPeaks(plant, peaks, t, meter.bought);
        return cost + meter.cost + heatCost(plant, trace, t, heat) + billed.cost + from(t + 1, next, billed.next);
      });
    });
    return known
      .set(
        key,
        costs.reduce((a, b) => Math.min(a, b), Infinity),
      )
      .get(key);
  };
  return from(
    0,
    plant.generators.map(({ initial }) => ({
      on: initial?.on ?? false,
      hours: initial?.hours ?? 9,
      kw: initial?.outputKw,
    })),
    [],
  );
}
