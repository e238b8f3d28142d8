// The states and moves of alike units, as assembly/records/layout.ts describes them.

import { rankPlaces } from "../../../assembly/planner/states.js";
import type { Kind, Moves } from "../../../assembly/records/layout.js";

/** Alike units, with their times in stages. */
export interface KindSpec {
  members: number[];
  minUp: number;
  minDown: number;
  /** Left out where no ramp binds. */
  edgeOutput?: number;
  startupCost: number;
  /** Left out where a forced stop is no option. */
  tripCost?: number;
  trip: number;
}

type Move = [place: number, cost: number];

const placesOn = ({ minUp, edgeOutput }: KindSpec): number => Math.max(minUp, edgeOutput === undefined ? 1 : 3);

function ways(choices: number, count: number): number {
  let result = 1;
  for (let i = 1; i <= count; i++) result = (result * (choices - 1 + i)) / i;
  return Math.round(result);
}

/** How large a kind would be, without building it. `moves` is about how many a state has. */
export function measure(spec: KindSpec): { states: number; sets: number; moves: number } {
  const [count, places] = [spec.members.length, placesOn(spec) + spec.minDown];
  const hasEdges = spec.edgeOutput !== undefined;
  return {
    states: ways(places, count),
    sets: ways(hasEdges ? 3 : 2, count),
    moves: places === 2 ? count + 1 : (hasEdges ? 2.2 : 1.7) ** Math.min(count, 3) * Math.max(1, count - 2),
  };
}

/** Staying comes first, so that it wins a tie. */
function movesFrom(spec: KindSpec, place: number, ticks: boolean): Move[] {
  const up = placesOn(spec);
  const onward: Move = [ticks ? place + 1 : place, 0];
  if (place === up + spec.minDown - 1)
    return [
      [place, 0],
      [0, spec.startupCost],
    ];
  if (place >= up) return [onward];
  const hasEdges = spec.edgeOutput !== undefined;
  if (place === up - 1) return [[place, 0], ...(hasEdges ? [[place - 1, 0] as Move] : []), [up, 0]];
  const trips: Move[] = spec.tripCost === undefined ? [] : [[up, spec.tripCost]];
  if (hasEdges && place === up - 2) return [[place, 0], [place + 1, 0], ...trips];
  // With edges, the cycle can be longer than the minimum time on.
  const shortCuts = [up - 1, up].slice(0, hasEdges && ticks ? Math.max(0, 3 - spec.minUp) : 0);
  return [onward, ...shortCuts.map((target): Move => [target, 0]), ...trips];
}

const rankOf = (places: readonly number[]): number => rankPlaces(Int32Array.from(places), places.length);

/** Every multiset of `count` places, by rank. */
function listStates(places: number, count: number): number[][] {
  let states: number[][] = [[]];
  for (let i = 0; i < count; i++)
    states = states.flatMap((state) =>
      Array.from({ length: places - (state.at(-1) ?? 0) }, (_, k) => [...state, (state.at(-1) ?? 0) + k]),
    );
  const ranked: number[][] = [];
  for (const state of states) ranked[rankOf(state)] = state;
  return ranked;
}

function listMoves(spec: KindSpec, states: readonly number[][], ticks: boolean): Moves {
  const [first, targets, costs]: number[][] = [[0], [], []];
  for (const state of states) {
    let reached = new Map([[0, { places: [] as number[], cost: 0 }]]);
    for (const place of state) {
      const next: typeof reached = new Map();
      for (const { places, cost } of reached.values()) {
        for (const [target, price] of movesFrom(spec, place, ticks)) {
          const rank = rankOf([...places, target]);
          if (cost + price < (next.get(rank)?.cost ?? Infinity))
            next.set(rank, { places: [...places, target], cost: cost + price });
        }
      }
      reached = next;
    }
    for (const [rank, { cost }] of reached) [targets[targets.length], costs[costs.length]] = [rank, cost];
    first.push(targets.length);
  }
  return { first: Int32Array.from(first), targets: Int32Array.from(targets), costs: Float64Array.from(costs) };
}

/** Also gives how many units are at an edge in each state. */
export function buildKind(spec: KindSpec, stride: number): { kind: Kind; atEdge: Int32Array } {
  const up = placesOn(spec);
  const hasEdges = spec.edgeOutput !== undefined;
  const states = listStates(up + spec.minDown, spec.members.length);
  const counting = (test: (place: number) => boolean): Int32Array =>
    Int32Array.from(states, (places) => places.filter(test).length);
  const kind = {
    members: Int32Array.from(spec.members),
    count: spec.members.length,
    up,
    down: spec.minDown,
    hasEdges,
    edgeOutput: spec.edgeOutput ?? 0,
    trip: spec.trip,
    states: states.length,
    stride,
    running: counting((place) => place < up),
    stopping: counting((place) => hasEdges && place === up - 1),
    moves: listMoves(spec, states, true),
    movesWithin: listMoves(spec, states, false),
  };
  return { kind, atEdge: counting((place) => hasEdges && (place === 0 || place === up - 1)) };
}
