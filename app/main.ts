// One script is both pages and their Web Worker, so that the file holds the engine once.
import { workFrom } from "./work/call.js";

const isPlayground = (): boolean => location.hash === "#playground";

async function open(): Promise<void> {
  const wasPlayground = isPlayground();
  workFrom(document.currentScript?.textContent ?? "");
  // Each page has the document to itself.
  addEventListener("hashchange", () => isPlayground() !== wasPlayground && location.reload());
  const page = await (wasPlayground ? import("./playground/page.js") : import("./page.js"));
  await page.show(document.getElementById("page") as HTMLElement);
}

void (typeof document === "undefined" ? import("./work/serve.js") : open());
