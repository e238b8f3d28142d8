/** One kind of generator. Power is in kW, and money in any one currency. */
export interface Generator {
  /** Shown in results. With a `count` above 1 the units are `name-1`, `name-2` and so on. */
  name?: string;
  /** How many units of this kind. Default 1. */
  count?: number;
  capacityKw: number;
  /** Paid at every start. */
  startupCost: number;
  /** Paid for every hour on, whatever the output. */
  runningCostPerHour: number;
  /** Paid for every kWh of electricity made. */
  energyCostPerKwh: number;
  /** kWh of useful heat for each kWh of electricity. Default 0. */
  heatRecovery?: number;
  /** kWh of fuel for each kWh of electricity. Times the fuel price, it is added to `energyCostPerKwh`. */
  fuelKwhPerKwh?: number;
  /** A running unit makes at least this. */
  minOutputKw?: number;
  /** Both are rounded up to whole slots. */
  minUpHours?: number;
  minDownHours?: number;
  /** A start may jump to, and a stop may drop from, one slot's ramp or `minOutputKw`, whichever is more. */
  rampKwPerHour?: number;
  /** Planned, and so known to every policy. Times such as `2025-07-01T06:00`, or slot numbers. `to` is not included. */
  outages?: { from: string | number; to: string | number }[];
  /** The state before the first slot, and how long it has lasted (default: long). Default: off. */
  initial?: { on: boolean; hours?: number; outputKw?: number };
}

/** The generators of a site, and the prices that do not come from the trace. */
export interface Plant {
  $schema?: string;
  version?: 1;
  /** The highest grid price to plan for. Default: the trace's highest price, with a notice. */
  gridPriceMaxPerKwh?: number;
  /** What a kWh of boiler heat costs. Default 0. */
  heatPricePerKwh?: number;
  /** Scales and caps simulated renewable forecasts. Default: the trace's peak. */
  renewableCapacityKw?: number;
  /** What a kWh of fuel costs, for generators with `fuelKwhPerKwh`. */
  fuelPricePerKwh?: number;
  /** What a kWh sold to the grid earns. Without it nothing is exported. */
  exportPricePerKwh?: number;
  /** Default: no limit. */
  exportLimitKw?: number;
  generators: Generator[];
}

/** One machine of a plant. */
export interface PlantUnit {
  name: string;
  generator: Generator;
  /** Its generator's place in the plant, for messages. */
  place: string;
}

export function generatorName(generator: Generator, index: number): string {
  return generator.name ?? `unit${index + 1}`;
}

export function unitCount({ generators }: Plant): number {
  return generators.reduce((sum, { count = 1 }) => sum + count, 0);
}

/** Every machine, in the order of the plant file. */
export function listUnits(plant: Plant): PlantUnit[] {
  return plant.generators.flatMap((generator, index) => {
    const count = generator.count ?? 1;
    const name = generatorName(generator, index);
    const place = `plant.generators[${index}]`;
    return Array.from({ length: count }, (_, i) => ({ name: count > 1 ? `${name}-${i + 1}` : name, generator, place }));
  });
}
