import { checkPlant } from "./plant.js";
import { checkTrace } from "./trace.js";

function copyLists(value: unknown): unknown {
  if (value instanceof Float64Array) return new Float64Array(value);
  if (Array.isArray(value)) return [...(value as unknown[])];
  if (typeof value !== "object" || value === null || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, copyLists(inner)]));
}

/** An asynchronous job takes this before its first pause, so that the caller is free to change what it passed. */
export function ownCopy<Options>(options: Options): Options {
  if (typeof options !== "object" || options === null || Array.isArray(options)) return options;
  const copy = { ...options } as Record<string, unknown>;
  // Checking copies all but the series, which it measures against the limits first.
  copy.plant &&= checkPlant(copy.plant);
  copy.trace &&= copyLists(checkTrace(copy.trace));
  if (Array.isArray(copy.policy)) copy.policy = [...(copy.policy as unknown[])];
  if ("vary" in copy) copy.vary = copyLists(copy.vary);
  return copy as Options;
}
