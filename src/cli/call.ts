// Runs one of the engine's methods that return at once. A long one goes to a thread, for progress and Ctrl-C.

import { openPool } from "../hosts/node/pool.js";
import { finish, type Steps } from "../model/helpers/steps.js";
import { type Plant, unitCount } from "../model/public/plant.js";
import type { Trace } from "../model/public/trace.js";
import { defaultPolicy } from "../model/theory/default-policy.js";
import { type Call, CALLS } from "../study/parallel/calls.js";
import { unlessAborted } from "../study/parallel/executor.js";
import { openRuntime } from "../study/parallel/runtime.js";
import { asJob } from "./job.js";
import type { EngineFlags } from "./options.js";

type Name = keyof typeof CALLS;
type ResultOf<Called extends Name> = ReturnType<(typeof CALLS)[Called]> extends Steps<infer Result> ? Result : never;

const NOUNS = { compare: "policies", appraise: "cases", worstCase: "searches" };

/** Whether a job on this site takes seconds, which a thread's start does not add much to. */
export function isLong(plant: Plant, trace: Trace): boolean {
  const unitSlots = Math.max(1, unitCount(plant)) * trace.loadKw.length;
  return unitSlots > (defaultPolicy(plant, trace) === "adaptive" ? 2000 : 200_000);
}

export async function call<Called extends Name>(
  job: Call<Called>,
  { backend }: EngineFlags,
  long: boolean,
): Promise<ResultOf<Called>> {
  const runtime = await openRuntime({ backend }, undefined);
  if (!long) return finish(CALLS[job.name](runtime.backend, job.options as never) as Steps<ResultOf<Called>>);
  return asJob(NOUNS[job.name], "Stopped.", async ({ signal, onProgress }) => {
    const thread = await openPool<ReturnType<Steps<ResultOf<Called>>["next"]>>(
      { kind: "call", job, modules: runtime.modules },
      1,
    );
    const started = performance.now();
    try {
      for (;;) {
        const step = await unlessAborted(thread.run({ from: 0, count: 1 }), signal);
        if (step.done) return step.value;
        const { done, total } = step.value;
        onProgress?.({ done, total, secondsLeft: (((performance.now() - started) / 1000) * (total - done)) / done });
      }
    } finally {
      await thread.close();
    }
  });
}
