import type { History } from "../../../assembly/records/problem.js";
import type { ControlAnswer, Controller, ControllerOptions, ControllerState } from "../../model/public/control.js";
import { InputError } from "../../model/public/errors.js";
import { chargesOf } from "../../model/public/plant.js";
import { boilerFuelUse, resolveFuel } from "../../model/theory/fuel.js";
import { isGeneral } from "../../model/theory/strategies.js";
import { pricesOf } from "../../model/time/conditions.js";
import { inPlantOrder, planningPrices, strategyOf, tune } from "../site/fleet.js";
import { answerOf } from "./answer.js";
import { PlanKeeper } from "./by-plan.js";
import { decideByRules } from "./by-rules.js";
import { SiteClock } from "./clock.js";
import type { Decision } from "./decision.js";
import { type Learned, learnFrom, learnSlot } from "./learning.js";
import { beginFrom, recallLevels, recallPeaks, recallUnits } from "./recall.js";
import { type Placed, Sequence } from "./sequence.js";
import { checkSettings, missingPriceLimit, needsPriceLimit, type Settings } from "./settings.js";
import { type Memory, restore, store, type UnitMemory } from "./state.js";
import { checkStep, type Highest, PRICES, type Step, windowTrace } from "./steps.js";
import { openWindow, type Window } from "./window.js";

class LiveController implements Controller {
  readonly #settings: Settings;
  readonly #clock: SiteClock;
  readonly #sequence: Sequence;
  readonly #keeper = new PlanKeeper();
  #memory: Memory | undefined;
  #learned: Learned | undefined;
  /** The parts of the setup that differ from the state's, until a step has said so. */
  #changed: string[] = [];

  constructor(options: ControllerOptions) {
    const { setup, slotHours } = (this.#settings = checkSettings(options));
    this.#clock = new SiteClock(slotHours, options.timezone);
    this.#sequence = new Sequence(this.#clock, options.start);
    if (options.state !== undefined)
      ({ memory: this.#memory, learned: this.#learned, changed: this.#changed } = restore(options.state, setup));
    if (options.history !== undefined) this.#learned ??= learnFrom(options.history, slotHours);
    // The promise is made afresh, since its accounts were kept in the old prices.
    for (const unit of this.#changed.length > 0 ? (this.#memory?.units ?? []) : [])
      Object.assign(unit, { accounts: undefined, wish: unit.accounts ? unit.on : unit.wish });
  }

  readonly state = (): ControllerState => store(this.#settings.setup, { memory: this.#memory, learned: this.#learned });

  readonly step = (raw: unknown): ControlAnswer => {
    try {
      return structuredClone(this.#answer(checkStep(raw)));
    } catch (error) {
      this.#sequence.noteRefusal(raw);
      throw error;
    }
  };

  #answer(step: Step): ControlAnswer {
    const memory = this.#memory;
    const notices =
      this.#changed.length > 0
        ? [`The state was made with another ${this.#changed.join(" and ")}, and is carried over.`]
        : [];
    const last = memory && { slot: memory.answer.slot, time: memory.time };
    const place = this.#sequence.place(step, last, memory?.beforeGap, notices);
    if (memory && place.missed < 0) return memory.answer;
    const firstPrices = memory?.firstPrices ?? { heat: step.now.heatPricePerKwh, fuel: step.now.fuelPricePerKwh };
    const { window, highest } = this.#open(step, place, firstPrices, notices);
    const units = recallUnits(window, memory, place.missed, step);
    const levels = recallLevels(window, memory, place.missed, step, notices);
    const peaks = recallPeaks(window, (place.undoesGap ? memory?.beforeGap : memory)?.peaks, notices);
    if (isGeneral(window.problem)) beginFrom(window.problem, units, levels, peaks);
    const { decision, learned } = this.#decide(step, place, window, units);
    const answer = answerOf(window, this.#clock, place, decision, notices);
    this.#memory = {
      firstPrices,
      units: inPlantOrder(window.fleet, decision.units),
      answer,
      time: place.time,
      highest,
      levels: decision.levels,
      peaks: peaks.map((peak, c) => ({ ...peak, peakKw: decision.peaks[c] })),
      beforeGap: last && place.missed > 0 && step.time !== undefined ? { ...last, peaks: memory?.peaks } : undefined,
    };
    [this.#learned, this.#changed] = [learned, []];
    this.#sequence.noteDecision();
    return answer;
  }

  #open(
    step: Step,
    place: Placed,
    firstPrices: Memory["firstPrices"],
    notices: string[],
  ): { window: Window; highest: Highest } {
    const { plant: given, tariff, demandCharges, slotHours, gridMax } = this.#settings;
    const [clock, { time }] = [this.#clock, place];
    const missing = (["heat", "fuel"] as const).find(
      (kind) =>
        firstPrices[kind] !== undefined &&
        (step.now[`${kind}PricePerKwh`] ?? this.#settings.lines[`${kind}PricePerKwh`]) === undefined,
    );
    if (missing)
      throw new InputError(
        `now.${missing}PricePerKwh`,
        "is missing. The first slot had it and the plant has none, so every slot needs it.",
      );
    if (tariff && !time)
      throw new InputError(
        "time",
        "is missing, and a tariff needs it. Add it to each step, or give the start of slot 0.",
      );
    const slots = [step.now, ...step.forecast.slice(0, this.#settings.window)];
    const tariffPrices =
      tariff &&
      time &&
      pricesOf(
        tariff,
        { start: time.at, step: clock.step, slots: slots.length },
        (at) => clock.wallOf(time, at),
        "price",
      );
    const { trace: read, highest } = windowTrace(this.#settings.lines, slotHours, slots, {
      tariffPrices,
      highest: this.#memory?.highest,
      remembers: this.#settings.policy === "adaptive" || chargesOf(given, { demandCharges }).length > 0,
      notices,
    });
    const { plant, trace } = resolveFuel(given, read);
    const use = boilerFuelUse(given);
    const prices = planningPrices(plant, gridMax ?? 0, {
      ...firstPrices,
      heat: firstPrices.heat ?? (use && firstPrices.fuel && Math.max(0, firstPrices.fuel) * use),
    });
    Object.assign(trace, time && clock.clockFrom(time, slots.length), { demandCharges });
    const hasCharges = chargesOf(plant, trace).length > 0;
    if (!this.#memory && hasCharges && !time)
      notices.push("The steps have no times, so demand charges are billed in months of 730 hours from slot 0.");
    if (!this.#memory && (tariff || hasCharges) && time?.offset === 0 && !clock.hasZone)
      notices.push(
        "The tariff's hours are read at the times' offset of +00:00. If the site's clocks differ, give --timezone.",
      );
    return {
      window: openWindow(plant, trace, prices, clock, place, step, notices),
      highest,
    };
  }

  #decide(
    step: Step,
    place: Placed,
    window: Window,
    units: UnitMemory[],
  ): { decision: Decision; learned: Learned | undefined } {
    const { policy, threshold, gridMax, window: length } = this.#settings;
    const { fleet, trace, problem } = window;
    const isPlanned = policy === "adaptive" && isGeneral(problem);
    if (!isPlanned && gridMax === undefined && needsPriceLimit(this.#settings)) throw missingPriceLimit(policy);
    // The log is placed in time afresh when the clock is first known, or turns out to have been wrong.
    const isMoved = place.undoesGap || (this.#memory && !this.#memory.time && place.time);
    const before = this.#learned && isMoved ? { ...this.#learned, dated: place.undoesGap ?? false } : this.#learned;
    const wall = place.time ? this.#clock.wallOf(place.time) : Math.round(place.slot * this.#clock.step);
    const { learned, history } = policy === "adaptive" ? learnSlot(before, window, wall) : {};
    const slotsLeft = step.last ? step.forecast.length : Infinity;
    problem.history = history ?? null;
    if (!isPlanned || isMoved || place.missed > 0) this.#keeper.forget();
    if (!isPlanned)
      return {
        learned,
        decision: decideByRules(problem, strategyOf(policy, tune(fleet, length, threshold)), units, slotsLeft),
      };
    const key = JSON.stringify(
      [step.available?.includes(false) && step.available, PRICES.map((price) => price in trace)].map(
        (part) => part || null,
      ),
    );
    const planned = { ...problem, history: history as History };
    return { learned, decision: this.#keeper.decide(fleet, planned, length, key, units, slotsLeft < problem.slots) };
  }
}

/** A live controller. Slot for slot, it decides as `schedule` does with the same policy and forecasts. */
export function createController(options: ControllerOptions): Controller {
  const { step, state } = new LiveController(options);
  return { step, state };
}
