// One slot of `adaptive` for one of the paper's units, and the accounts that keep its promise.
import { HOURS_PER_ALLOWED_START, type Rule } from "../../../model/records/rule.js";
import type { Track } from "../savings.js";
import type { Experience } from "./experience.js";

type Outlook = Pick<Track, "floor" | "savings" | "seen">;

/** What settled a slot. */
export type Ground = "window" | "guarded" | "experience" | "promise";

/**
 * A stretch on saves the running sum of δ at its end, less that at its start and a start. So an account is entered
 * only when its unit switches, and lacks the running sum while the unit is on.
 */
export interface Accounts {
  on: boolean;
  guardedOn: boolean;
  sum: number;
  saved: number;
  guardedSaved: number;
  ground: Ground;
}

export function openAccounts(on: boolean): Accounts {
  return { on, guardedOn: on, sum: 0, saved: 0, guardedSaved: 0, ground: "window" };
}

/** The guard's walk, with experience to close it. */
function wish(
  accounts: Accounts,
  { floor, savings, seen }: Outlook,
  experience: Experience,
  t: number,
  last: number,
  seesEnd: boolean,
): boolean {
  let level = (accounts.on ? 0 : floor) + savings[t];
  for (let k = t + 1; k <= last && level > floor && level < 0; k++) level += seen[k];
  if (level <= floor || level >= 0 || seesEnd) return level >= 0;
  const worth = experience.worth(t, last - t);
  accounts.ground = Number.isNaN(worth) ? "guarded" : "experience";
  return Number.isNaN(worth) ? accounts.guardedOn : level >= -worth;
}

export interface Moment {
  /** The slot, and the last that the window shows. */
  t: number;
  last: number;
  seesEnd: boolean;
  /** Since the accounts were opened, with this slot. */
  hours: number;
}

/** Moves the accounts on by a slot in which `guarded` has the state `guardedOn`. */
export function adapt(
  accounts: Accounts,
  rule: Rule,
  track: Outlook,
  experience: Experience,
  { t, last, seesEnd, hours }: Moment,
  guardedOn: boolean,
): void {
  const { floor } = track;
  const { sum, on } = accounts;
  const saving = track.savings[t];
  if (guardedOn !== accounts.guardedOn) accounts.guardedSaved += guardedOn ? floor - sum : sum;
  accounts.guardedOn = guardedOn;
  accounts.sum += saving;
  accounts.ground = "window";
  if (on ? saving >= 0 : saving <= 0) return;
  const switched = accounts.saved + (on ? sum : floor - sum);
  accounts.on = wish(accounts, track, experience, t, last, seesEnd);
  if (accounts.on !== guardedOn) {
    // Where only `guarded` is on, a start is held back for joining it.
    const lead =
      (accounts.on === on ? accounts.saved : switched) -
      accounts.guardedSaved +
      (guardedOn ? floor - accounts.sum : accounts.sum);
    if (lead < floor * (rule.allowance + hours / HOURS_PER_ALLOWED_START))
      [accounts.on, accounts.ground] = [guardedOn, "promise"];
  }
  if (accounts.on !== on) accounts.saved = switched;
}

/** Turns the states of `guarded` into those of `adaptive`. */
export function adaptAll(track: Track, rule: Rule, experience: Experience, states: Uint8Array): void {
  const accounts = openAccounts(false);
  const end = track.slots - 1;
  const moment = { t: 0, last: 0, seesEnd: false, hours: 0 };
  for (let t = 0; t <= end; t++) {
    moment.t = t;
    moment.last = Math.min(t + rule.window, end);
    moment.seesEnd = moment.last === end;
    moment.hours = (t + 1) * experience.slotHours;
    adapt(accounts, rule, track, experience, moment, states[t] === 1);
    states[t] = accounts.on ? 1 : 0;
  }
}
