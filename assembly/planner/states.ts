// How the states of a kind's units are numbered.

import { Kind } from "../records/layout.js";
import type { Ints } from "../target/arrays.js";
import { quotient } from "../target/numbers.js";

export function stateOfKind(kind: Kind, state: i32): i32 {
  return quotient(state, kind.stride) % kind.states;
}

/** The number of a kind's state among all multisets of places. Sorts the places. */
export function rankPlaces(places: Ints, count: i32): i32 {
  for (let i = 1; i < count; i++) {
    const place = places[i];
    let j = i;
    for (; j > 0 && places[j - 1] > place; j--) places[j] = places[j - 1];
    places[j] = place;
  }
  let rank = 0;
  for (let i = 0; i < count; i++) {
    let ways = places[i] > 0 ? 1 : 0;
    for (let j = 1; j < places[i]; j++) ways = quotient(ways * (i + 1 + j), j);
    rank += ways;
  }
  return rank;
}
