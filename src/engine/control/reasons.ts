// Why a unit does what it does, in a sentence.
import type { Accounts } from "../../kernels/ts/adaptive/decide.js";
import { CEILING, FLOOR, NEITHER } from "../../kernels/ts/scan.js";
import { plural } from "../../model/helpers/words.js";
import { Adviser, neverRuns, type Rule } from "../../model/records/rule.js";
import type { UnitMemory } from "./state.js";

export interface Circumstances {
  rule: Rule;
  before: UnitMemory;
  after: UnitMemory;
  /** The guard's answer, and the first boundary that Δ meets in the window. */
  settled: number;
  boundary: number;
  endsUnsettled: boolean;
  /** For a general unit. */
  limits?: { inOutage: boolean; tripped: boolean; blocked: boolean; tooLateToStart: boolean };
}

function limitCause({ before, after, limits }: Circumstances): string | undefined {
  if (!limits) return undefined;
  if (limits.inOutage) return "it has a planned outage";
  if (limits.tripped) return "its limits say to run on, but there is no load for it";
  if (after.on && !after.wish)
    return before.hold > 0 ? `it must run for ${plural(before.hold, "more slot")}` : "it is ramping down to a stop";
  if (limits.blocked && !after.on) return "the load is too low for its minimum output";
  if (after.on || !after.wish) return undefined;
  if (!before.on && before.hold > 0) return `it must rest for ${plural(before.hold, "more slot")}`;
  return limits.tooLateToStart && !before.on
    ? "it would have to stop before its minimum time on is over"
    : "the other units leave no room for its minimum output";
}

function settledCause(wasOn: boolean, on: boolean): string {
  if (on) return wasOn ? "running pays before stopping would" : "the savings in sight repay a start";
  return wasOn
    ? "the losses in sight exceed the cost of starting again"
    : "running would lose money before it repaid a start";
}

function learnedCause(wasOn: boolean, { on, ground }: Accounts): string {
  if (ground === "window") return settledCause(wasOn, on);
  if (ground === "guarded") return "there is no earlier day to learn from yet, so it does as guarded does";
  if (ground === "promise") return "experience says otherwise, but the promise holds it to what guarded does";
  if (on)
    return `experience of similar days says that ${wasOn ? "running will soon pay again" : "a start will be repaid"}`;
  return `experience of similar days says that ${wasOn ? "waiting would cost more than a new start" : "a start would not be repaid"}`;
}

function policyCause({ rule, before, after, settled, boundary, endsUnsettled }: Circumstances): string {
  if (after.accounts) return learnedCause(before.on, after.accounts);
  if (endsUnsettled)
    return before.wish ? "running does not pay for the rest of the data" : "the data ends before a start would pay";
  if (settled !== NEITHER) return settledCause(before.wish, settled === CEILING);
  if (rule.adviser === Adviser.never) return "the window shows no sure gain from running";
  if (boundary === FLOOR) return "the losses from running, past and in sight, outweigh a start";
  if (boundary === CEILING)
    return after.wish
      ? "the savings from running, past and in sight, cover a start"
      : "the savings in sight are below the threshold for a start";
  return after.wish
    ? "its losses have not reached the cost of a start"
    : "the savings from running have not reached the cost of a start";
}

export function reasonFor(circumstances: Circumstances): string {
  const { rule, before, after, limits } = circumstances;
  const action = limits?.tripped
    ? "Forced to stop"
    : after.on
      ? before.on
        ? "Stays on"
        : "Starts"
      : before.on
        ? "Stops"
        : "Stays off";
  return `${action}: ${neverRuns(rule) ? "this policy never runs it" : (limitCause(circumstances) ?? policyCause(circumstances))}.`;
}
