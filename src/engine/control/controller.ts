import * as v from "valibot";
import { policySchema, resolveWindow, thresholdSchema, windowSchema } from "../../model/checks/options.js";
import { checkPlant } from "../../model/checks/plant.js";
import { check, record, text } from "../../model/checks/schema.js";
import { isoTime, slotMinutesSchema } from "../../model/checks/trace.js";
import type { ControlAnswer, Controller, ControllerOptions, ControlStep } from "../../model/public/control.js";
import { InputError } from "../../model/public/errors.js";
import { DEFAULT_POLICY, type PolicyName } from "../../model/public/vocabulary.js";
import { isGeneral, type Problem } from "../../model/records/problem.js";
import { HOUR } from "../../model/time/clock.js";
import { canExport, exportIn, shortfall } from "../bill/ledger.js";
import { buildFleet, type Fleet, inPlantOrder, planningPrices, strategyOf, tune } from "../site/fleet.js";
import { buildProblem } from "../site/site.js";
import { outageClock } from "./clock.js";
import { type Decision, decideSlot } from "./decide.js";
import { learnFrom, learnSlot } from "./learning.js";
import { reasonFor } from "./reasons.js";
import { recall } from "./recall.js";
import { plantDigest, restore, store } from "./state.js";
import { checkStep, windowTrace } from "./steps.js";

const optionsSchema = record({
  plant: v.unknown(),
  policy: v.optional(policySchema, DEFAULT_POLICY),
  window: windowSchema,
  threshold: thresholdSchema,
  slotMinutes: v.optional(slotMinutesSchema, 60),
  start: v.optional(isoTime),
  timezone: v.optional(text()),
  history: v.optional(v.unknown()),
  state: v.optional(v.unknown()),
});

function needsPriceLimit(policy: PolicyName, threshold: number | undefined): boolean {
  return policy.endsWith("+") || (["guarded", "chase-pp", "adaptive"].includes(policy) && threshold === undefined);
}

/** Outages are counted from slot 0, and a step's problem from its own slot. */
function fromSlot(problem: Problem, slot: number): Problem {
  if (isGeneral(problem))
    for (const unit of problem.limits.units) unit.outages = unit.outages.map((end) => Math.max(0, end - slot));
  return problem;
}

function answerOf(fleet: Fleet, problem: Problem, slot: number, { units, recoveredKw }: Decision): ControlAnswer {
  const generated = units.reduce((sum, { after }) => sum + after.outputKw, 0);
  const residual = problem.measured.residual[0];
  const { sold, curtailed } = canExport(problem)
    ? exportIn(problem, 0, generated)
    : { sold: 0, curtailed: Math.max(0, -residual) };
  const ordered = inPlantOrder(fleet, units);
  return {
    slot,
    on: ordered.map(({ after }) => after.on),
    outputKw: ordered.map(({ after }) => after.outputKw),
    gridKw: shortfall(residual, generated),
    boilerKw: shortfall(problem.measured.heat[0], recoveredKw),
    curtailedKw: curtailed,
    exportKw: sold,
    forcedStop: ordered.map(({ limits }) => limits?.tripped ?? false),
    reasons: ordered.map(reasonFor),
  };
}

/** A live controller. Slot for slot, it decides as `schedule` does with the same policy and forecasts. */
export function createController(input: ControllerOptions): Controller {
  const options = check(optionsSchema, input, "");
  const { policy, threshold, slotMinutes, start, timezone } = options;
  const plant = checkPlant(options.plant);
  const slotHours = slotMinutes / 60;
  const window = resolveWindow(options.window, slotHours);
  if (policy === "optimal")
    throw new InputError(
      "policy",
      '"optimal" needs the whole future, so it cannot run live. Choose another, such as "guarded".',
    );
  if (plant.gridPriceMaxPerKwh === undefined && needsPriceLimit(policy, threshold)) {
    throw new InputError(
      "plant.gridPriceMaxPerKwh",
      `is missing. A live ${policy} cannot look the highest price up in a trace. Add the highest that you plan for.`,
    );
  }
  const clock = outageClock(plant, slotHours, start, timezone);
  const setup = {
    plant: plantDigest(plant),
    policy,
    window,
    threshold: threshold ?? null,
    slotMinutes,
    start: start ?? null,
    timezone: timezone ?? null,
  };
  let { memory, learned } = options.state === undefined ? {} : restore(options.state, setup);
  if (options.history !== undefined && policy !== "adaptive")
    throw new InputError("history", `${policy} does not learn. Choose the policy adaptive, or leave this out.`);
  if (options.history !== undefined) learned ??= learnFrom(options.history, slotHours);

  function step(raw: ControlStep): ControlAnswer {
    const next = memory ? memory.answer.slot + 1 : 0;
    const { slot = next, now, forecast, last, resume } = checkStep(raw);
    if (slot === memory?.answer.slot) return structuredClone(memory.answer);
    if (slot < next)
      throw new InputError("slot", `${slot} is past: slot ${next - 1} has been decided. Send slot ${next}.`);
    if (slot > next && !resume)
      throw new InputError(
        "slot",
        `expected ${next}, got ${slot}. Send the missing slots, or add "resume" with the units' states.`,
      );
    const firstPrices = memory?.firstPrices ?? { heat: now.heatPricePerKwh, fuel: now.fuelPricePerKwh };
    const prices = planningPrices(plant, plant.gridPriceMaxPerKwh ?? 0, firstPrices);
    const missing = (["heat", "fuel"] as const).find(
      (kind) =>
        firstPrices[kind] !== undefined && (now[`${kind}PricePerKwh`] ?? plant[`${kind}PricePerKwh`]) === undefined,
    );
    if (missing)
      throw new InputError(
        `now.${missing}PricePerKwh`,
        "is missing. The first slot had it and the plant has none, so every slot needs it.",
      );
    const fleet = buildFleet(plant, slotHours, prices);
    const trace = windowTrace(plant, slotHours, [now, ...forecast.slice(0, window)]);
    const problem = fromSlot(buildProblem(plant, trace, fleet, "perfect", clock), slot);
    const strategy = strategyOf(policy, tune(fleet, window, threshold));
    const lesson =
      policy === "adaptive"
        ? learnSlot(learned, { plant, fleet, trace }, Math.round(slot * slotHours * HOUR))
        : undefined;
    problem.history = lesson?.history;
    const decision = decideSlot(
      problem,
      strategy,
      recall(fleet, problem, memory, slot, resume),
      last ? forecast.length : Infinity,
    );
    const answer = answerOf(fleet, problem, slot, decision);
    memory = { firstPrices, units: inPlantOrder(fleet, decision.units).map(({ after }) => after), answer };
    learned = lesson?.learned;
    return structuredClone(answer);
  }

  return { step, state: () => store(setup, { memory, learned }) };
}
