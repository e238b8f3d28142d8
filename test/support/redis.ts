import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";
import { freePort } from "../../bench/free-port.js";
import { lacks, onPath } from "./setup.js";

export const lacksRedis = () => lacks("redis-server", onPath("redis-server") !== undefined);

/** A server of this test's own, which stores nothing on disk. */
export async function startRedis(password = "s3cret") {
  const port = await freePort();
  let server: ChildProcess;
  const start = async () => {
    server = spawn("redis-server", [
      "--port",
      String(port),
      "--bind",
      "127.0.0.1",
      "--save",
      "",
      "--requirepass",
      password,
    ]);
    for await (const text of server.stdout!.iterator({ destroyOnReturn: false }))
      if (String(text).includes("Ready to accept")) break;
  };
  const stop = async () => {
    if (server.kill("SIGKILL")) await once(server, "exit");
  };
  await start();
  const url = `redis://:${password}@127.0.0.1:${port}`;
  const client = new Redis(url, { maxRetriesPerRequest: null }).on("error", () => {});
  onTestFinished(() => (client.disconnect(), stop()));
  return { url, port, client, start, stop };
}
