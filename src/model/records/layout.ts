// The joint states that the planner works on.
//
// In each stage a unit is at one place of a ring: `up` places of being on, and then `down` of being off. It moves on by
// one with each step, and may stay only where its minimum time is over. With a ramp, the first and last places on are
// edges, at which its output is limited. Alike units are one kind, whose state says how many are at each place.

/** For each state of a kind, where it can go. State s has the moves from `first[s]` up to `first[s + 1]`. */
export interface Moves {
  first: Int32Array;
  targets: Int32Array;
  costs: Float64Array;
}

export interface Kind {
  /** Its units, by their place in merit order. */
  members: Int32Array;
  count: number;
  up: number;
  down: number;
  hasEdges: boolean;
  edgeOutput: number;
  /** The slot of a forced stop that no schedule can avoid, or −1. Only foresight knows of it. */
  trip: number;
  states: number;
  /** What one more in its state's number adds to the number of the joint state. */
  stride: number;
  /** For each state: the units that are on, and those of them at the last edge. */
  running: Int32Array;
  stopping: Int32Array;
  /** As a step begins, and within one, where timers stand still. */
  moves: Moves;
  movesWithin: Moves;
}

/** Kinds that are planned together. */
export interface Block {
  kinds: Kind[];
  states: number;
  /** Joint states that are dispatched alike form a set. */
  sets: number;
  setOf: Int32Array;
  /** For each set, for each kind in turn. */
  running: Int32Array;
  atEdge: Int32Array;
  /** The points on each store's grid: 1 for a store that is not in this block. */
  levels: Int32Array;
}

export interface Layout {
  /** In merit order. The last has the stores. */
  blocks: Block[];
  /** A small block without timers, for the many passes that choose the caps of demand charges. */
  sketch: Block;
}

/** The most stages in a window. Past this, hindsight knows as much as a forecast. */
export const MOST_STAGES = 50;
