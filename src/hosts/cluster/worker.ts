// A worker machine. It follows the set of studies under way, and works on each until it leaves the set.

import { plural } from "../../model/helpers/words.js";
import { InputError, messageOf } from "../../model/public/errors.js";
import { unlessAborted } from "../../study/parallel/executor.js";
import { cellCount } from "../../study/sweep/axes.js";
import { connect, pulseKey, removeStudy, STUDIES, studyKey, within } from "./redis.js";
import { type Crew, startShift } from "./shift.js";
import { engineVersion, unpackStudy } from "./wire.js";

const LOOK_MS = 1000;
const PULSE_MS = 3 * LOOK_MS;
const STUDY_ID = /^[\da-f]{16}-[\da-f]{16}$/;

/** Works until `signal` aborts, and then finishes the chunks in hand. */
export async function work(url: string, crew: Crew, signal: AbortSignal, tell: (line: string) => void): Promise<void> {
  const link = await connect(url);
  const { redis, address } = link;
  const listener = redis.duplicate().on("error", () => {});
  /** Undefined for a study that was refused. */
  const shifts = new Map<string, Awaited<ReturnType<typeof startShift>> | undefined>();
  const nameOf = (id: string): string => `study ${id.slice(0, 8)}`;

  async function join(id: string): Promise<void> {
    const payload = await redis.get(studyKey(id));
    if (payload === null) return removeStudy(link, id);
    shifts.set(id, undefined);
    try {
      const study = unpackStudy(id, payload);
      await listener.subscribe(link.channel("study", id));
      shifts.set(id, await startShift(link, id, study, crew));
      tell(`Joined ${nameOf(id)}, of ${plural(cellCount(study.axes), "cell")}.`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      tell(`Refused ${nameOf(id)}: ${error.problem}`);
    }
  }

  async function leave(id: string, atOnce: boolean): Promise<void> {
    const end = shifts.get(id);
    shifts.delete(id);
    if (!end) return;
    tell(`Left ${nameOf(id)} after ${plural(await end(atOnce), "cell")}.`);
    // A worker that was too slow to leave has made some keys again.
    if (!(await redis.exists(studyKey(id)))) await removeStudy(link, id);
    await listener.unsubscribe(link.channel("study", id));
  }

  async function look(): Promise<void> {
    const ids = (await redis.smembers(STUDIES)).filter((id) => STUDY_ID.test(id));
    for (const id of shifts.keys()) if (!ids.includes(id) || !(await redis.exists(studyKey(id)))) await leave(id, true);
    for (const id of ids) if (!shifts.has(id) && !signal.aborted) await join(id);
    for (const [id, shift] of shifts) if (shift) await redis.set(pulseKey(id), 1, "PX", PULSE_MS);
  }

  let wake = (): void => {};
  signal.addEventListener("abort", () => wake());
  listener.on("message", () => wake());
  let [connected, lastFault] = [true, ""];
  const setConnected = (now: boolean): void => {
    if (now !== connected)
      tell(now ? `Redis at ${address} is back.` : `Lost Redis at ${address}. Trying again until it is back.`);
    connected = now;
  };
  const warn = (error: unknown): void => {
    if (messageOf(error) !== lastFault) tell(`Warning: ${messageOf(error)}`);
    lastFault = messageOf(error);
  };
  redis.on("reconnecting", () => setConnected(false)).on("ready", () => setConnected(true));
  try {
    await listener.subscribe(link.channel("engine", engineVersion()));
    tell(
      `Worker ${engineVersion()} is waiting for sweeps at ${address}, with ${plural(crew.threads, "thread")}. Ctrl-C stops it.`,
    );
    while (!signal.aborted) {
      const woken = new Promise<void>((resolve) => (wake = resolve));
      // While Redis is down a look cannot end, but the worker must still be able to.
      await unlessAborted(look(), signal).catch((error: unknown) => signal.aborted || warn(error));
      await within(LOOK_MS / 1000, woken);
    }
    await within(connected ? 30 : 1, Promise.all([...shifts.keys()].map((id) => leave(id, !connected))));
  } finally {
    for (const connection of [redis, listener]) connection.disconnect();
  }
}
