// Made-up sites with a battery and demand charges, each from a seed. The tests try a few, and the benchmark some hundreds.

import type { Battery, DemandCharge, Engine, Generator, Plant, ScheduleResult, Trace } from "../src/index.js";
import { seededRandom } from "../src/model/helpers/random.js";
import { sumOf } from "../src/model/public/trace.js";

export interface BatterySite {
  label: string;
  plant: Plant & { battery: Battery };
  trace: Trace<Float64Array>;
}

const bump = (hour: number, centre: number, width: number): number => Math.exp(-(((hour - centre) / width) ** 2));
const open = (hour: number, from: number, to: number): number => Math.max(0, Math.min(1, hour - from, to - hour));

/** As a share of the usual peak. */
const SHAPES: Record<string, (hour: number, isWorkday: boolean) => number> = {
  office: (hour, isWorkday) => 0.3 + (isWorkday ? 0.5 * open(hour, 6.5, 19) + 0.2 * bump(hour, 14, 3) : 0),
  shop: (hour) => 0.25 + 0.55 * open(hour, 7, 22) + 0.2 * bump(hour, 16, 3),
  flats: (hour) => 0.35 + 0.3 * bump(hour, 7.5, 1.5) + 0.65 * bump(hour, 19, 2.2),
  hospital: (hour, isWorkday) => 0.6 + (isWorkday ? 0.4 : 0.15) * bump(hour, 12, 5),
  works: (hour, isWorkday) => (isWorkday ? 0.45 + 0.45 * open(hour, 5, 22) : 0.2),
};

function readings(
  random: () => number,
  shape: string,
  slotHours: number,
  days: number,
  sun: number,
): Pick<Trace<Float64Array>, "loadKw" | "heatKw" | "renewableKw"> {
  const perDay = 24 / slotHours;
  const [loadKw, heatKw, renewableKw] = [0, 1, 2].map(() => new Float64Array(days * perDay));
  const [trend, jitter, spikeHour] = [
    0.4 * (random() - 0.5),
    0.08 * random(),
    random() < 0.3 ? 8 + Math.floor(8 * random()) : -1,
  ];
  for (let t = 0, weather = 0, drift = 0, clear = 1; t < loadKw.length; t++) {
    const [day, hour] = [Math.floor(t / perDay), (t % perDay) * slotHours];
    if (hour === 0) [weather, clear] = [0.7 * weather + 0.2 * (random() - 0.5), 0.2 + 0.8 * Math.sqrt(random())];
    drift = 0.8 * drift + jitter * (random() - 0.5);
    const usual = SHAPES[shape](hour, day % 7 < 5) * (1 + (trend * day) / days + weather * bump(hour, 15, 6) + drift);
    loadKw[t] = 500 * usual + (hour === spikeHour ? 150 : 0);
    heatKw[t] = 250 * (1 + bump(hour, 7, 3) - 2 * weather);
    renewableKw[t] = sun * clear * Math.max(0, Math.sin(((hour - 6) * Math.PI) / 13));
  }
  return { loadKw, heatKw, renewableKw };
}

function prices(random: () => number, kind: string, slotHours: number, slots: number): Float64Array {
  let [level, passing] = [0, 0];
  return new Float64Array(slots).map((_, t) => {
    const [day, hour] = [Math.floor((t * slotHours) / 24), (t * slotHours) % 24];
    if (kind === "flat") return 0.11;
    if (kind === "periods") return day % 7 > 4 || hour < 8 || hour >= 22 ? 0.06 : hour >= 12 && hour < 18 ? 0.17 : 0.11;
    if (hour === 0) level = 0.7 * level + 0.06 * (random() - 0.5);
    if (hour % 1 === 0) passing = 0.7 * passing + 0.025 * (random() - 0.5);
    return (
      0.1 +
      level +
      passing +
      0.04 * bump(Math.floor(hour), 8, 2) +
      0.06 * bump(Math.floor(hour), 19, 2) -
      0.04 * bump(Math.floor(hour), 13, 2.5)
    );
  });
}

const ENGINES: Record<string, Generator[]> = {
  "no engine": [],
  "a gas engine": [
    {
      capacityKw: 200,
      startupCost: 20,
      runningCostPerHour: 2,
      energyCostPerKwh: 0.1,
      heatRecovery: 1.1,
      minOutputKw: 100,
      minUpHours: 2,
    },
  ],
  "a diesel": [{ capacityKw: 120, startupCost: 5, runningCostPerHour: 2, energyCostPerKwh: 0.28, minOutputKw: 30 }],
};

export function batterySite(seed: number): BatterySite {
  const random = seededRandom(seed);
  const pick = <Item>(...items: Item[]): Item => items[Math.floor(random() * items.length)];
  const [shape, tariff] = [pick(...Object.keys(SHAPES)), pick("flat", "periods", "market")];
  const [engine, slotHours, days] = [pick("no engine", ...Object.keys(ENGINES)), pick(1, 1, 0.25), pick(30, 61)];
  const sun = pick(0, 0, 300);
  const series = readings(random, shape, slotHours, days, sun);
  const afternoon: DemandCharge = { pricePerKw: pick(6, 14), days: ["weekdays"], hours: { from: 12, to: 18 } };
  const demandCharges = [{ pricePerKw: pick(3, 9, 20) }, ...pick([], [], [afternoon])];
  const [capacityKwh, efficiency] = [pick(80, 250, 600, 1500), pick(0.9, 0.95)];
  const battery = {
    capacityKwh,
    powerKw: capacityKwh * pick(0.25, 0.5, 1),
    chargeEfficiency: efficiency,
    dischargeEfficiency: efficiency,
    wearCostPerKwh: pick(0, 0.02),
  };
  const limit = pick({}, {}, { importLimitKw: 1.05 * Math.max(...series.loadKw), unservedCostPerKwh: 10 });
  return {
    label: `seed ${seed}: ${shape}, ${tariff} prices, ${engine}, ${capacityKwh} kWh`,
    plant: {
      heatPricePerKwh: 0.04,
      generators: ENGINES[engine],
      battery,
      demandCharges,
      ...limit,
      ...(sun > 0 && { exportPricePerKwh: 0.03 }),
    },
    // A Monday.
    trace: {
      start: "2025-09-01T00:00",
      slotHours,
      ...series,
      pricePerKwh: prices(random, tariff, slotHours, series.loadKw.length),
    },
  };
}

export const WINDOW_HOURS = [0, 3, 12, 24];

export interface Regrets {
  /** How much dearer the battery makes the bill, as a share of it. */
  harm: number;
  /** The shares of the plant's saving that twice the store loses, and that a longer window does. */
  bySize: number;
  byWindow: number;
  unservedKwh: number;
}

/**
 * The worst over the windows. A saving counts the energy that is left in the battery, which in a month can outweigh all else,
 * and is taken to be at least 1 % of the bill.
 */
export function regretsOf(engine: Engine, { plant, trace }: BatterySite): Regrets {
  const { battery } = plant;
  const double = { ...battery, capacityKwh: 2 * battery.capacityKwh, powerKw: 2 * (battery.powerKw ?? 0) };
  const [none, given, larger] = [undefined, battery, double].map((store) =>
    WINDOW_HOURS.map((hours) => engine.schedule({ plant: { ...plant, battery: store }, trace, window: `${hours}h` })),
  );
  const price = sumOf(trace.pricePerKwh) / trace.pricePerKwh.length;
  const savingOf = ({ saving, series }: ScheduleResult): number =>
    saving + price * (series.battery?.levelKwh.at(-1) ?? 0);
  const lost = (from: ScheduleResult, to: ScheduleResult): number =>
    (savingOf(from) - savingOf(to)) / Math.max(savingOf(from), 0.01 * from.cost.total);
  return {
    harm: Math.max(
      ...[given, larger].flatMap((runs) => runs.map(({ cost }, w) => cost.total / none[w].cost.total - 1)),
    ),
    bySize: Math.max(...given.map((run, w) => lost(run, larger[w]))),
    byWindow: Math.max(...given.flatMap((run, w) => given.slice(w + 1).map((longer) => lost(run, longer)))),
    unservedKwh: Math.max(...[...given, ...larger].map(({ unservedKwh }) => unservedKwh)),
  };
}
