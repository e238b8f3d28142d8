// A wall-clock time is held as the milliseconds that it would be in UTC, so the machine's zone never matters.

import type { ClockChange } from "../public/trace.js";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export interface Moment {
  wall: number;
  /** Minutes ahead of UTC, where known. */
  offset?: number;
}

export interface Clock {
  slotHours: number;
  start?: string;
  clockChanges?: ClockChange[];
}

/** Midnight of a date, or NaN if there is no such date. Months count from 1. */
export function midnight(year: number, month: number, day: number): number {
  if (!(year >= 1000 && year <= 9999 && month >= 1 && month <= 12 && day >= 1)) return NaN;
  const time = Date.UTC(year, month - 1, day);
  return day <= 28 || time < Date.UTC(year, month, 1) ? time : NaN;
}

/** Minutes ahead of UTC, from `Z`, `+02`, `+0200` or `+02:00`. */
export function parseOffset(text: string): number {
  const digits = text.replace(/\D/g, "");
  const minutes = digits.length > 2 ? Number(digits.slice(0, -2)) * 60 + Number(digits.slice(-2)) : Number(digits) * 60;
  return text.includes("-") ? 0 - minutes : minutes;
}

const ISO = /^(\d{4})-(\d\d)-(\d\d)(?:[T ]([01]\d|2[0-4]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(Z|[+-]\d\d:?\d\d)?)?$/;

export function parseIsoTime(text: string): Moment | undefined {
  const match = ISO.exec(text);
  if (!match) return undefined;
  const [, year, month, day, hour = 0, minute = 0, second = 0, zone] = match;
  const wall = midnight(+year, +month, +day) + +hour * HOUR + +minute * MINUTE + Math.round(+second * 1000);
  if (Number.isNaN(wall)) return undefined;
  return zone ? { wall, offset: parseOffset(zone) } : { wall };
}

const pad = (value: number): string => (value < 10 ? `0${value}` : String(value));

export function formatTime({ wall, offset }: Moment): string {
  const date = new Date(wall);
  const seconds = (((wall % MINUTE) + MINUTE) % MINUTE) / 1000;
  const day = `${date.getUTCFullYear()}-${pad(date.getUTCMonth() + 1)}-${pad(date.getUTCDate())}`;
  const time = `${day}T${pad(date.getUTCHours())}:${pad(date.getUTCMinutes())}${seconds ? `:${pad(seconds)}` : ""}`;
  if (offset === undefined) return time;
  if (offset === 0) return `${time}Z`;
  return `${time}${offset < 0 ? "-" : "+"}${pad(Math.floor(Math.abs(offset) / 60))}:${pad(Math.abs(offset) % 60)}`;
}

/** Gives the local time at which each slot starts. Undefined for a trace without dates. */
export function slotClock({ start, slotHours, clockChanges = [] }: Clock): ((slot: number) => Moment) | undefined {
  const first = start === undefined ? undefined : parseIsoTime(start);
  if (!first) return undefined;
  return (slot) => {
    let shift = 0;
    for (const change of clockChanges) if (change.slot <= slot) shift += change.minutes;
    const wall = first.wall + Math.round(slot * slotHours * HOUR) + shift * MINUTE;
    return first.offset === undefined ? { wall } : { wall, offset: first.offset + shift };
  };
}

/** How many slots after the start a time is, with any fraction. Undefined for a trace without dates. */
export function slotAt({ start, slotHours, clockChanges = [] }: Clock, time: string): number | undefined {
  const [first, moment] = [start ?? "", time].map(parseIsoTime);
  if (!first || !moment) return undefined;
  const step = slotHours * HOUR;
  let elapsed = moment.wall - first.wall;
  if (moment.offset !== undefined && first.offset !== undefined)
    return (elapsed - (moment.offset - first.offset) * MINUTE) / step;
  for (const { slot, minutes } of clockChanges)
    if (elapsed >= slot * step) elapsed = Math.max(slot * step, elapsed - minutes * MINUTE);
  return elapsed / step;
}
