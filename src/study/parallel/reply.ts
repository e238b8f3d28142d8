// What a worker answers.

import { InputError } from "../../model/public/errors.js";

/** An error loses its class between threads, so a refusal travels as data. */
export type Reply<Part> = { part: Part } | { refusal: { place: string; problem: string } };

export function partOf<Part>(reply: Reply<Part>): Part {
  if ("refusal" in reply) throw new InputError(reply.refusal.place, reply.refusal.problem);
  return reply.part;
}

export function replyTo<Part>(work: () => Part): Reply<Part> {
  try {
    return { part: work() };
  } catch (error) {
    if (error instanceof InputError) return { refusal: { place: error.place, problem: error.problem } };
    throw error;
  }
}
