import * as v from "valibot";
import type { Accounts } from "../../kernels/ts/adaptive/decide.js";
import { check, formatVersion } from "../../model/checks/schema.js";
import { mix } from "../../model/helpers/random.js";
import { show } from "../../model/helpers/words.js";
import type { ControlAnswer, ControllerState } from "../../model/public/control.js";
import { InputError } from "../../model/public/errors.js";
import { listUnits, type Plant } from "../../model/public/plant.js";
// What a controller remembers, and the stored form of it.
import type { Learned } from "./learning.js";

export interface UnitMemory {
  /** Δ */
  level: number;
  /** The adviser's state, and the policy's before any limits. */
  advice: boolean;
  wish: boolean;
  on: boolean;
  /** How many more slots it must keep its state. */
  hold: number;
  outputKw: number;
  /** For `adaptive` on the paper's plants, with the slots that they cover. */
  accounts?: Accounts & { slots: number };
}

export interface Memory {
  /** The heat and fuel prices of the first slot, which fix the merit order where the plant gives none. */
  firstPrices: { heat?: number; fuel?: number };
  /** In the order of the plant file. */
  units: UnitMemory[];
  answer: ControlAnswer;
}

/** What a state is good for. */
export type Setup = Record<string, string | number | null>;

/** Keys are sorted, since stores of JSON need not keep their order. */
function digest(value: unknown): string {
  const sorted = (_: string, each: unknown): unknown =>
    each && typeof each === "object" && !Array.isArray(each)
      ? Object.fromEntries(Object.entries(each).sort(([a], [b]) => (a < b ? -1 : 1)))
      : each;
  const text = JSON.stringify(value, sorted);
  let [first, second] = [1, 2];
  for (let i = 0; i < text.length; i++) [first, second] = [mix(first ^ text.charCodeAt(i)), mix((second + first) | 0)];
  return [first, second].map((word) => (word >>> 0).toString(16).padStart(8, "0")).join("");
}

/** Covers what decisions depend on. It must stay the same from one release to the next. */
export function plantDigest(plant: Plant): string {
  const { $schema: _schema, version: _version, renewableCapacityKw: _renewables, ...rest } = plant;
  return digest({
    ...rest,
    generators: listUnits(plant).map(({ name, generator }) => ({ ...generator, name, count: undefined })),
  });
}

export interface Stored {
  memory?: Memory;
  learned?: Learned;
}

export function store(setup: Setup, { memory, learned }: Stored): ControllerState {
  const content = { version: 1, setup, memory: memory ?? null, learned };
  return JSON.parse(JSON.stringify({ ...content, checksum: digest(content) })) as ControllerState;
}

const CORRUPT = 'it is damaged, or is not a controller\'s state. Restore a copy, or begin a new state with "resume".';

export function restore(state: unknown, setup: Setup): Stored {
  const { checksum, ...content } = check(v.looseObject({ version: formatVersion() }, CORRUPT), state, "state");
  if (checksum !== digest(content)) throw new InputError("state", CORRUPT);
  const saved = content as unknown as { setup: Setup; memory: Memory | null; learned?: Learned };
  const changed = Object.keys(setup).find((key) => saved.setup[key] !== setup[key]);
  if (changed === undefined) return structuredClone({ memory: saved.memory ?? undefined, learned: saved.learned });
  const cause =
    changed === "plant" ? "another plant" : `${changed} ${show(saved.setup[changed])}, not ${show(setup[changed])}`;
  throw new InputError(
    "state",
    `it was made for ${cause}. Go back to that, or keep this state and begin a new one with "resume".`,
  );
}
