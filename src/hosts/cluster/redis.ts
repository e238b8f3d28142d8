// The connection to Redis, and the names that submitters and workers share.

import type { Queue, UnrecoverableError, Worker } from "bullmq";
import type { Redis } from "ioredis";
import { codeOf, InputError, messageOf } from "../../model/public/errors.js";

export interface Link {
  redis: Redis;
  bull: { Queue: typeof Queue; Worker: typeof Worker; UnrecoverableError: typeof UnrecoverableError };
  /** Host and port, which are safe to print. */
  address: string;
  /** Workers show that they are there by listening, which leaves no keys. Channels ignore the database, so they name it. */
  channel(kind: "engine" | "study", name: string): string;
}

export const PREFIX = "gridchase";
/** The set of studies under way. Each has a queue of its own, which goes when the study does. */
export const STUDIES = `${PREFIX}:studies`;
export const studyKey = (id: string): string => `${PREFIX}:study:${id}`;

/** Workers renew it, since one that is frozen still listens. It goes with the study's queue. */
export const pulseKey = (id: string): string => `${PREFIX}:${id}:pulse`;

const CONNECT_SECONDS = 5;

function parseAddress(url: string): URL {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  // An "@" further on means that a password has been cut in two.
  if (
    parsed?.hostname &&
    /^rediss?:$/.test(parsed.protocol) &&
    /^(\/\d*)?$/.test(parsed.pathname) &&
    !/@|%(?![\da-f]{2})/i.test(parsed.password + parsed.search + parsed.hash)
  )
    return parsed;
  throw new InputError(
    "redis",
    "expected a URL such as redis://host:6379 or rediss://user:password@host:6380/0, with any special characters of the password percent-encoded.",
  );
}

/** Resolves when the promise does, or after so many seconds. */
export async function within<Value>(seconds: number, promise: Promise<Value>): Promise<Value | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<undefined>((resolve) => (timer = setTimeout(() => resolve(undefined), 1000 * seconds)));
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

/** Fails at once if Redis cannot be reached. Once it has been, a lost connection is tried again for ever. */
export async function connect(url: string): Promise<Link> {
  const parsed = parseAddress(url);
  const [bull, { Redis }] = await Promise.all([import("bullmq"), import("ioredis")]).catch((error: unknown) => {
    if (!String(codeOf(error)).endsWith("MODULE_NOT_FOUND")) throw error;
    throw new Error("--redis needs two optional packages. Install them beside gridchase: npm install bullmq ioredis");
  });
  const address = `${parsed.hostname}:${parsed.port || 6379}`;
  const password = parsed.password ? undefined : process.env.GRIDCHASE_REDIS_PASSWORD;
  const redis = new Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => 500,
    ...(password ? { password } : {}),
  });
  let cause: unknown;
  redis.on("error", (error) => (cause ??= error));
  const answer = await within(
    CONNECT_SECONDS,
    redis.connect().then(() => redis.ping()),
  ).catch((error: unknown) => void (cause ??= error));
  if (answer === undefined || cause) {
    redis.disconnect();
    const reason = cause ? messageOf(cause) || String(codeOf(cause)) : `no answer in ${CONNECT_SECONDS} s`;
    throw new Error(
      `Redis at ${address} cannot be used (${reason}). Check that it is running, and check the address and password.`,
    );
  }
  return { redis, bull, address, channel: (kind, name) => `${PREFIX}:${redis.options.db ?? 0}:${kind}:${name}` };
}

export async function listeners({ redis }: Link, channel: string): Promise<number> {
  return Number((await redis.pubsub("NUMSUB", channel))[1]);
}

export function openQueue({ bull, redis }: Link, id: string): Queue {
  // Lost connections are reported by whoever is waiting.
  return new bull.Queue(id, { connection: redis, prefix: PREFIX, streams: { events: { maxLen: 100 } } }).on(
    "error",
    () => {},
  );
}

/** Only deletes, one command at a time, which Redis allows even when it is out of memory. BullMQ's own way writes first. */
export async function removeStudy({ redis }: Link, id: string): Promise<void> {
  for await (const keys of redis.scanStream({ match: `${PREFIX}:${id}:*`, count: 1000 }) as AsyncIterable<string[]>)
    if (keys.length > 0) await redis.del(keys);
  await redis.srem(STUDIES, id);
  await redis.del(studyKey(id));
}
