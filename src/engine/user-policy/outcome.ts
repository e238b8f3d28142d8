// A user's policy over a whole trace.

import { PASSIVE } from "../../../assembly/general/meter.js";
import { Operator } from "../../../assembly/general/operator.js";
import { emptyOutcome, recordSlot } from "../../../assembly/general/outcome.js";
import type { Outcome } from "../../../assembly/records/outcome.js";
import type { GeneralProblem } from "../../../assembly/records/problem.js";
import type { Plant } from "../../model/public/plant.js";
import type { CheckedTrace } from "../../model/public/trace.js";
import type { PolicyStep, UserPolicy } from "../../model/public/user-policy.js";
import { publishedSlots } from "../site/known-prices.js";
import type { TunedSite } from "../site/tuned-site.js";
import { readingsIn } from "./readings.js";
import { PolicyRun, type Setup, withLimits } from "./run.js";

/** All that a user's policy needs of a site. It can be sent to a thread. */
export interface PolicySite extends Setup {
  positions: number[];
  /** For each slot, how many slots' prices are published by then. */
  published: Int32Array | undefined;
  /** With fuel resolved. */
  data: { plant: Plant; trace: CheckedTrace };
  problem: GeneralProblem;
}

export function policySite({ site, window }: TunedSite): PolicySite {
  return {
    plant: site.given.plant,
    slotHours: site.problem.slotHours,
    window,
    positions: site.fleet.members.map(({ position }) => position),
    published: site.published === undefined ? undefined : publishedSlots(site.trace, site.published),
    data: { plant: site.plant, trace: site.trace },
    problem: withLimits(site),
  };
}

const onlyPrices = ({ pricePerKwh, exportPricePerKwh }: PolicyStep["now"]): object => ({
  pricePerKwh,
  ...(exportPricePerKwh !== undefined && { exportPricePerKwh }),
});

/** Each slot gets lists of its own, so that no change to them can reach the plant. */
export function userOutcome(policy: UserPolicy, site: PolicySite, detail: boolean, run?: number): Outcome {
  const { problem, window, data, positions, published } = site;
  const [measured, seen] = [readingsIn(data), readingsIn(data, problem.seen)];
  const [own, operator] = [new PolicyRun(policy, site, run), new Operator(problem, PASSIVE)];
  const outcome = emptyOutcome(problem, detail);
  // Only the window is kept: readings that die young cost the collector nothing.
  const ahead = Array.from({ length: Math.min(window, problem.slots - 1) }, (_, k) => seen(k + 1));
  for (let t = 0; t < problem.slots; t++) {
    for (let k = 0; published && t > 0 && published[t] > published[t - 1] && k < ahead.length; k++)
      if (t + 1 + k < published[t]) ahead[k] = { ...ahead[k], ...onlyPrices(measured(t + 1 + k)) };
    own.operate(operator, positions, t, t, measured(t), ahead.slice());
    for (let k = 1; k < ahead.length; k++) ahead[k - 1] = ahead[k];
    if (t + window + 1 >= problem.slots) ahead.pop();
    else if (window > 0) ahead[window - 1] = seen(t + window + 1);
    recordSlot(operator, outcome, t);
  }
  return outcome;
}
