// The worker's side of call.ts.
import { InputError } from "gridchase";
import type { Jobs, Refusal, Reply } from "./call.js";
import * as jobs from "./jobs.js";

const reply = (message: Reply<unknown>): void => self.postMessage(message);

function refusalOf(error: unknown): Refusal {
  if (error instanceof InputError) return { place: error.place, problem: error.problem, question: error.question };
  return { place: "", problem: error instanceof Error ? error.message : String(error) };
}

self.onmessage = ({ data: { name, input } }: MessageEvent<{ name: keyof Jobs; input: never }>) => {
  (jobs as Jobs)
    [name](input, (progress) => reply({ progress }))
    .then(
      (result) => reply({ result }),
      (error: unknown) => reply({ refusal: refusalOf(error) }),
    );
};
