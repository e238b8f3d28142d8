// Runs a sweep's chunks on workers, through BullMQ. The submitter is the record of what is wanted: it keeps putting
// back whatever Redis lacks, so Redis may lose everything at any time.

import { setTimeout as sleep } from "node:timers/promises";
import type { Job, Queue } from "bullmq";
import type { Range } from "../../kernels/backend.js";
import { messageOf } from "../../model/public/errors.js";
import type { Executor } from "../../study/parallel/executor.js";
import type { Row } from "../../study/sweep/rows.js";
import type { Study } from "../../study/sweep/study.js";
import { connect, type Link, listeners, openQueue, pulseKey, removeStudy, STUDIES, studyKey, within } from "./redis.js";
import { Watch } from "./watch.js";
import { checkRows, engineVersion, packStudy } from "./wire.js";

export interface ClusterSettings {
  url: string;
  /** Tells this sweep from another of the same study. */
  owner: string;
  waitSeconds: number;
  tell(notice: string): void;
}

const POLL_MS = 100;
const RENEW_MS = 1000;
/** Workers clear a study away when its submitter has been gone for this long. */
const ABANDONED_SECONDS = 600;
const ATTEMPTS = 3;
/** Enough chunks are queued for the others to go on while a lost one is redone. */
const WIDTH = { least: 64, perActiveJob: 32, most: 2048 };

/** Refusals of Redis that may pass. */
const PASSING = /\b(OOM|LOADING|BUSY|READONLY|MISCONF)\b/;

const jobId = ({ from, count }: Range): string => `cells-${from}-${count}`;

class RedisExecutor implements Executor<Row[]> {
  width = WIDTH.least;
  readonly #link: Link;
  readonly #study: Study;
  readonly #payload: string;
  readonly #queue: Queue;
  readonly #pending = new Map<string, { range: Range; resolve(rows: Row[]): void; reject(error: unknown): void }>();
  #unsent: Range[] = [];
  #trouble: string | undefined;
  #closed = false;
  readonly #polling: Promise<void>;

  constructor(link: Link, study: Study, settings: ClusterSettings) {
    const { id, payload } = packStudy(study, settings.owner);
    this.#link = link;
    this.#study = study;
    this.#payload = payload;
    this.#queue = openQueue(link, id);
    this.#polling = this.#poll(new Watch(settings.waitSeconds, (notice) => settings.tell(notice))).catch(
      (error: unknown) => {
        for (const waiting of this.#pending.values()) waiting.reject(error);
        this.run = () => Promise.reject(error);
      },
    );
  }

  run(range: Range): Promise<Row[]> {
    this.#unsent.push(range);
    return new Promise((resolve, reject) => this.#pending.set(jobId(range), { range, resolve, reject }));
  }

  async close(): Promise<void> {
    this.#closed = true;
    await within(
      5,
      this.#polling.then(() => this.#clear()),
    ).catch(() => {});
    this.#link.redis.disconnect();
  }

  async #poll(watch: Watch): Promise<void> {
    let renewed = -Infinity;
    let round: Promise<true> | undefined;
    while (!this.#closed) {
      await sleep(renewed < 0 ? 0 : POLL_MS);
      const renew = !round && performance.now() - renewed > RENEW_MS;
      if (renew) renewed = performance.now();
      // A round waits while the connection is down, and goes on when it is back.
      round ??= this.#exchange(renew).catch((error: unknown) => this.#outlast(error));
      const answered = await within(1, round);
      if (answered) round = undefined;
      watch.observe(answered ? this.#trouble : `Redis at ${this.#link.address} does not answer.`);
    }
  }

  /** The next renewal puts back what was refused. */
  #outlast(error: unknown): true {
    const [reason] = PASSING.exec(messageOf(error)) ?? [];
    if (!reason) throw error;
    this.#trouble = `Redis at ${this.#link.address} ${reason === "OOM" ? "is out of memory" : `refuses to write (${reason})`}.`;
    return true;
  }

  async #exchange(renew: boolean): Promise<true> {
    const trouble = renew ? await this.#renew() : this.#trouble;
    // BullMQ ignores a job whose id it has.
    const ranges = renew ? [...this.#pending.values()].map(({ range }) => range) : this.#unsent;
    this.#unsent = [];
    if (ranges.length > 0)
      await this.#queue.addBulk(
        ranges.map((data) => ({ name: "cells", data, opts: { jobId: jobId(data), attempts: ATTEMPTS } })),
      );
    const ended: (Job | undefined)[] = await this.#queue.getJobs(["completed", "failed"]);
    const jobs = ended.filter((job) => job !== undefined);
    for (const job of jobs) this.#settle(job);
    await Promise.all(jobs.map((job) => this.#queue.remove(job.id ?? "")));
    this.#trouble = trouble;
    return true;
  }

  #settle({ id = "", returnvalue, failedReason }: Job): void {
    const waiting = this.#pending.get(id);
    this.#pending.delete(id);
    try {
      if (waiting && !returnvalue)
        throw new Error(`The cells from ${waiting.range.from} failed on the workers: ${failedReason}`);
      waiting?.resolve(checkRows(this.#study, waiting.range, returnvalue));
    } catch (error) {
      waiting?.reject(error);
    }
  }

  /** Returns what keeps the workers from working, if anything does. */
  async #renew(): Promise<string | undefined> {
    const link = this.#link;
    const { redis } = link;
    const id = this.#queue.name;
    if (!(await redis.expire(studyKey(id), ABANDONED_SECONDS)))
      await redis.set(studyKey(id), this.#payload, "EX", ABANDONED_SECONDS);
    if (await redis.sadd(STUDIES, id)) await redis.publish(link.channel("engine", engineVersion()), id);
    this.width = Math.min(WIDTH.most, Math.max(this.width, WIDTH.perActiveJob * (await this.#queue.getActiveCount())));
    if ((await listeners(link, link.channel("study", id))) === 0) return this.#whyNoWorkers();
    return (await redis.exists(pulseKey(id)))
      ? undefined
      : `The workers at ${link.address} are connected, but do not respond.`;
  }

  async #whyNoWorkers(): Promise<string> {
    const { redis, address } = this.#link;
    const stem = this.#link.channel("engine", "");
    const versions = (await redis.pubsub("CHANNELS", `${stem}*`)).map((channel) => String(channel).slice(stem.length));
    if (versions.includes(engineVersion()))
      return `The workers at ${address} have not taken this study. See what they say.`;
    if (versions.length === 0)
      return `No workers are connected to Redis at ${address}. Start one with: gridchase worker --redis URL.`;
    return `The workers at ${address} refuse the work: they run version ${versions.join(" and ")}, and this is ${engineVersion()}.`;
  }

  /** A worker that is still on the queue would make some of its keys again, so the workers leave first. */
  async #clear(): Promise<void> {
    const link = this.#link;
    const id = this.#queue.name;
    await link.redis.srem(STUDIES, id);
    await link.redis.publish(link.channel("engine", engineVersion()), id);
    for (let tries = 0; tries < 150 && (await listeners(link, link.channel("study", id))) > 0; tries++) await sleep(20);
    await removeStudy(link, id);
  }
}

export async function redisExecutor(study: Study, settings: ClusterSettings): Promise<Executor<Row[]>> {
  return new RedisExecutor(await connect(settings.url), study, settings);
}
