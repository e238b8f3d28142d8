// The site's clock, as a controller knows it: from its options, and from the times that steps give.

import { InputError } from "../../model/public/errors.js";
import { type Clock, DAY, formatTime, HOUR, MINUTE, type Moment, parseIsoTime } from "../../model/time/clock.js";
import { fixedZone, instantsOf, namedZone, offsetAt, type Zone, zoneClock } from "../../model/time/zones.js";

/** When a slot starts. Without a zone or an offset, local time stands in for the instant. */
export interface Instant {
  at: number;
  /** Minutes ahead of UTC, as its time was given. */
  offset?: number;
}

/** A named zone is looked up for about this long at a time. */
const SPAN = 200 * DAY;

export class SiteClock {
  readonly step: number;
  readonly #timezone: string | undefined;
  readonly #zones = new Map<number, Zone>();

  constructor(slotHours: number, timezone: string | undefined) {
    this.step = slotHours * HOUR;
    this.#timezone = timezone;
    if (timezone !== undefined) namedZone(timezone, 0, 0);
  }

  get hasZone(): boolean {
    return this.#timezone !== undefined;
  }

  /** Of a time that the clocks show twice, the later is meant if the earlier is not after `last`. */
  read(time: string, place: string, last?: Instant): Instant {
    const { wall, offset } = parseIsoTime(time) as Moment;
    if (offset !== undefined) return { at: wall - offset * MINUTE, offset };
    if (!this.hasZone) return { at: wall - (last?.offset ?? 0) * MINUTE, offset: last?.offset };
    const instants = instantsOf(this.#zoneAt({ at: wall }), wall);
    if (instants.length === 0)
      throw new InputError(place, `the clocks of ${this.#timezone} skipped ${time}. Give a time that exists.`);
    const isResent = last && instants[1] - last.at > 1.5 * this.step && Math.abs(instants[0] - last.at) < this.step / 2;
    return {
      at: instants.find((at) => isResent || !last || at > last.at + this.step / 2) ?? instants[instants.length - 1],
    };
  }

  /** For an outage, which may begin in the hour that spring skips. */
  instantOf(time: string, now: Instant): number {
    const { wall, offset } = parseIsoTime(time) as Moment;
    const zone = this.#zoneAt({ at: wall, offset: now.offset });
    return offset === undefined
      ? (instantsOf(zone, wall)[0] ?? wall - offsetAt(zone, wall - DAY) * MINUTE)
      : wall - offset * MINUTE;
  }

  wallOf(now: Instant, at = now.at): number {
    return at + offsetAt(this.#zoneAt({ ...now, at }), at) * MINUTE;
  }

  format(now: Instant, slotsLater = 0): string {
    const at = now.at + Math.round(slotsLater * this.step);
    const wall = this.wallOf(now, at);
    return formatTime({ wall, offset: this.hasZone || now.offset !== undefined ? (wall - at) / MINUTE : undefined });
  }

  /** Of `slots` slots from this one on. */
  clockFrom(now: Instant, slots: number): Pick<Clock, "start" | "clockChanges"> {
    const { start, clockChanges } = zoneClock(
      { start: now.at, step: this.step, slots, zone: this.#zoneAt(now) },
      false,
    );
    return { start, clockChanges };
  }

  #zoneAt({ at, offset = 0 }: Instant): Zone {
    if (this.#timezone === undefined) return fixedZone(offset);
    const span = Math.floor(at / SPAN);
    const zone = this.#zones.get(span) ?? namedZone(this.#timezone, span * SPAN, (span + 1) * SPAN);
    this.#zones.set(span, zone);
    return zone;
  }
}
