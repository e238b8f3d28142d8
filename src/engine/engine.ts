import * as v from "valibot";
import { audit } from "../audit/audit.js";
import { moduleFor } from "../backend/compiled.js";
import { openBackend } from "../backend/open.js";
import type { AuditOptions, CompareOptions, EngineOptions, ScheduleOptions } from "../model/requests.js";
import type { AuditResult, CompareResult, ScheduleResult } from "../model/results.js";
import { check, oneOf, record } from "../model/schema.js";
import type { BackendName } from "../model/vocabulary.js";
import { compare } from "./compare.js";
import { schedule } from "./schedule.js";

/** Every method throws an `InputError` for input that it refuses, and keeps nothing from one call to the next. */
export interface Engine {
  readonly backend: BackendName;
  /** Runs one policy over a trace, and gives every unit's state and output in every slot. */
  schedule(options: ScheduleOptions): ScheduleResult;
  /** Costs all nine policies on a trace. */
  compare(options: CompareOptions): CompareResult;
  /** Checks a schedule's balances, limits and cost, with code that shares nothing with the policies. */
  audit(options: AuditOptions): AuditResult;
}

const optionsSchema = record({ backend: v.optional(oneOf(["wasm", "ts"]), "wasm") });

/** Makes an engine with a memory of its own. */
export async function createEngine(options: EngineOptions = {}): Promise<Engine> {
  const backend = await openBackend(await moduleFor(check(optionsSchema, options, "").backend));
  return {
    backend: backend.name,
    schedule: (input) => schedule(backend, input),
    compare: (input) => compare(backend, input),
    audit,
  };
}
