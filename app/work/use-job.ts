import { useEffect, useState } from "preact/hooks";
import { call, type InputOf, type Jobs, type Reply, type ResultOf } from "./call.js";

export interface Job<Result> extends Reply<Result> {
  state: "idle" | "running" | "stopped" | "ended";
  stop: () => void;
  restart: () => void;
}

/** Typing goes on within this time. */
const SETTLE_MS = 200;
const numbers = new WeakMap<Uint8Array, number>();
let files = 0;
/** Each job's last result, so that coming back to a step does not compute it again. */
const last = new Map<string, { key: string; reply: Reply<unknown> }>();

function keyOf(input: unknown): string {
  return JSON.stringify(input ?? null, (_, value: unknown) =>
    value instanceof Uint8Array ? (numbers.get(value) ?? (numbers.set(value, ++files), files)) : value,
  );
}

export const isKnown = <Name extends keyof Jobs>(name: Name, input: InputOf<Name>): boolean =>
  last.get(name)?.key === keyOf(input);

/** Runs the job whenever its input changes, unless that is undefined. It never gives the result of an earlier input. */
export function useJob<Name extends keyof Jobs>(name: Name, input: InputOf<Name> | undefined): Job<ResultOf<Name>> {
  const key = keyOf(input);
  const [heard, setHeard] = useState<{ key: string; reply: Reply<unknown> }>();
  const [stoppedKey, setStoppedKey] = useState<string>();
  const known = [last.get(name), heard].find((each) => each?.key === key)?.reply as Reply<ResultOf<Name>> | undefined;
  const hasEnded = known !== undefined && !known.progress;
  const state = input === undefined ? "idle" : hasEnded ? "ended" : stoppedKey === key ? "stopped" : "running";
  useEffect(() => {
    if (input === undefined || state !== "running") return undefined;
    let stop = (): void => clearTimeout(timer);
    const timer = setTimeout(() => {
      stop = call(name, input, (reply) => {
        if (reply.result) last.set(name, { key, reply });
        setHeard({ key, reply });
      });
    }, SETTLE_MS);
    return () => stop();
  }, [key, state]);
  return {
    ...known,
    state,
    stop: () => (setStoppedKey(key), setHeard(undefined)),
    restart: () => setStoppedKey(undefined),
  };
}
