// The joint states as the host lays them out. src/model/records/layout.ts describes the fields.
import { Doubles, Ints } from "../memory";

@unmanaged
export class Moves {
  first: Ints;
  targets: Ints;
  costs: Doubles;
}

@unmanaged
export class Kind {
  edgeOutput: f64;
  members: Ints;
  count: i32;
  up: i32;
  down: i32;
  hasEdges: i32;
  states: i32;
  stride: i32;
  trip: i32;
  running: Ints;
  stopping: Ints;
  moves: Moves;
  movesWithin: Moves;
}

@unmanaged
export class Block {
  kinds: usize;
  kindCount: i32;
  states: i32;
  sets: i32;
  setOf: Ints;
  running: Ints;
  atEdge: Ints;
  levels: Ints;

  @inline kind(k: i32): Kind {
    return changetype<Kind>(this.kinds + (k as usize) * offsetof<Kind>());
  }
}

@unmanaged
export class Layout {
  blocks: usize;
  blockCount: i32;
  sketch: Block;

  @inline block(b: i32): Block {
    return changetype<Block>(this.blocks + (b as usize) * offsetof<Block>());
  }
}
