// The most that one store can earn at given prices, if it may fill and empty at once. What a level is worth is then
// concave and piecewise linear, so it is carried exactly, as a list of stretches of falling worth per kWh.

import type { StoreLimits } from "../../../assembly/records/limits.js";
import { clamp } from "../../../assembly/target/numbers.js";

/** Adds the store's flow in each slot to `supply`, and returns its gain. */
export function tradeAlone(store: StoreLimits, prices: Float64Array, slotHours: number, supply: Float64Array): number {
  const { capacity, chargeEfficiency, dischargeEfficiency, kept, wearCost } = store;
  const [rise, fall] = [
    store.chargeKw * slotHours * chargeEfficiency,
    (store.dischargeKw * slotHours) / dischargeEfficiency,
  ];
  const [worths, widths] = [[0], [capacity]];
  /** Where in the list each slot's purchase and sale lie. */
  const [buysAt, sellsAt] = [new Float64Array(prices.length), new Float64Array(prices.length)];
  const insert = (worth: number, width: number): number => {
    let [at, before] = [0, 0];
    while (at < worths.length && worths[at] > worth) before += widths[at++];
    if (worths[at] === worth) widths[at] += width;
    else
      for (const [list, value] of [
        [worths, worth],
        [widths, width],
      ] as const)
        list.splice(at, 0, value);
    return before;
  };
  let empty = 0;
  for (let t = prices.length - 1; t >= 0; t--) {
    const [cost, income] = [prices[t] / chargeEfficiency, (prices[t] - wearCost) * dischargeEfficiency];
    buysAt[t] = insert(cost, rise);
    sellsAt[t] = insert(income, fall) + (income === cost ? rise : 0);
    if (income > cost) buysAt[t] += fall;
    // The list now begins a slot's charge below empty. Only the levels that the slot before can leave are kept.
    empty -= cost * rise;
    let count = 0;
    for (let k = 0, start = -rise; k < worths.length; k++) {
      const end = start + widths[k];
      if (start < 0) empty += worths[k] * (Math.min(end, 0) - start);
      const width = Math.min(end, capacity * kept) - Math.max(start, 0);
      if (width > 0) [worths[count], widths[count++]] = [worths[k] * kept, width / kept];
      start = end;
    }
    worths.length = widths.length = count;
  }
  let level = store.initialLevel;
  const gain = worths.reduce(
    (sum, worth, k) => sum + worth * clamp((level -= widths[k]) + widths[k], 0, widths[k]),
    empty,
  );
  level = store.initialLevel;
  for (let t = 0; t < prices.length; t++) {
    level *= kept;
    const [charged, drawn] = [
      rise - clamp(level + rise - buysAt[t], 0, rise),
      clamp(level + rise - sellsAt[t], 0, fall),
    ];
    supply[t] += (drawn * dischargeEfficiency - charged / chargeEfficiency) / slotHours;
    level += charged - drawn;
  }
  return gain;
}

/** A store that can do all that this one can without its reserve. With a standing loss the level may sink into the reserve. */
export function aboveReserve(store: StoreLimits): StoreLimits {
  const kept = store.kept < 1 ? 0 : Math.min(store.reserve, store.initialLevel);
  return { ...store, capacity: store.capacity - kept, initialLevel: store.initialLevel - kept };
}
