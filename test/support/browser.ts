import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { lacks, leftovers, onPath } from "./setup.js";

const executablePath = process.env.CHROMIUM ?? onPath("chromium", "chromium-browser", "google-chrome");
export const lacksChromium = () => lacks("Chromium", executablePath !== undefined);

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const DESKTOP = { width: 1280, height: 900 };
const QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

/** Serves a folder with no special headers, and opens its index.html. `faults` collects errors and outside requests. */
export async function visit(folder, viewport = DESKTOP) {
  const server = createServer((request, response) => {
    const path = join(folder, request.url === "/" ? "index.html" : request.url!);
    if (!existsSync(path)) return void response.writeHead(404).end();
    response.writeHead(200, { "content-type": TYPES[extname(path)] }).end(readFileSync(path));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const origin = `http://127.0.0.1:${(server.address() as any).port}`;
  leftovers.push(() => server.close());
  return open(origin, viewport);
}

/** The app, from the disk. */
export const openApp = (hash = "", viewport = DESKTOP) => open(pathToFileURL("dist/app.html").href + hash, viewport);

async function open(address, viewport) {
  const [origin] = address.split("#");
  const browser = await chromium.launch({ executablePath, args: QUIET });
  leftovers.push(() => browser.close());
  const page = await browser.newPage({ viewport });
  const faults: string[] = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "request",
    (request) => request.url().includes(origin) || /^(data|blob):/.test(request.url()) || faults.push(request.url()),
  );
  await page.goto(address);
  return { page, faults };
}
