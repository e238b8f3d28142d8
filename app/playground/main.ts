// Wires the forms to the engine. Every change starts one update, which cancels the one before.
import { createEngine, examplePlant, type PolicyName, scheduleToCsv } from "gridchase";
import { renderReport } from "gridchase/report";
import { download } from "../helpers.js";
import { DataForm } from "./data-form.js";
import { byId } from "./dom.js";
import { addGenerator, showPlant } from "./plant-form.js";
import { race } from "./race.js";
import { type Results, showCharts, showNumbers } from "./results.js";

const ONLINE: PolicyName[] = ["adaptive", "guarded", "chase", "chase-lk", "chase-lk+", "chase-pp", "chase-pp+", "rhc"];
/** A plant with limits, stores or charges takes far longer for each run. */
const RUNS = { paper: 256, general: 8 };

const [windowSlider, errorSlider] = [byId<HTMLInputElement>("window"), byId<HTMLInputElement>("error")];
const policyChoice = byId<HTMLSelectElement>("policy");
const engine = createEngine();
const data = new DataForm(update);
let plant = examplePlant();
let results: Results | undefined;
let current = new AbortController();

function showProblem(error: unknown): void {
  const problem = byId("problem");
  problem.textContent = error instanceof Error ? error.message : "";
  problem.hidden = error === undefined;
  byId("results").inert = error !== undefined;
  if (error !== undefined) byId("glance").textContent = "";
}

/** Lets the page paint, and gives way if there is a newer update. */
async function pause(signal: AbortSignal): Promise<void> {
  await new Promise((resume) => setTimeout(resume, 20));
  signal.throwIfAborted();
}

async function compute(signal: AbortSignal): Promise<void> {
  const [window, error] = [windowSlider.valueAsNumber, errorSlider.valueAsNumber / 100];
  byId("window-value").textContent = `${window} ${window === 1 ? "slot" : "slots"}`;
  byId("error-value").textContent = `${errorSlider.value} %`;
  const ready = await engine;
  await pause(signal);
  const options = { plant: structuredClone(plant), trace: data.trace(), window };
  const comparison = ready.compare(options);
  const schedule = ready.schedule({ ...options, policy: policyChoice.value as PolicyName });
  const runs = RUNS[schedule.promise ? "paper" : "general"];
  const simulation =
    error > 0
      ? await ready.simulate({ ...options, policy: ONLINE, renewableSd: error, heatSd: error, runs, signal })
      : undefined;
  signal.throwIfAborted();
  results = { ...options, comparison, schedule, simulation };
  showProblem(undefined);
  showNumbers(results);
  await pause(signal);
  showCharts(results);
}

function update(): void {
  current.abort();
  const { signal } = (current = new AbortController());
  compute(signal).catch((error: unknown) => signal.aborted || showProblem(error));
}

async function offerAppraisal({ plant, trace, schedule: { policy, window } }: Results): Promise<void> {
  const appraisal = await (await engine).appraiseAsync({ plant, trace, policy, window });
  download("appraisal.html", "text/html", renderReport({ plant, trace, appraisal }));
}

async function addFiles(files: FileList | null | undefined): Promise<void> {
  try {
    const dropped = await data.add([...(files ?? [])]);
    if (dropped) showPlant((plant = dropped), update);
    update();
  } catch (error) {
    showProblem(error);
  }
}

policyChoice.append(...ONLINE.map((name) => new Option(name)));
for (const control of [windowSlider, errorSlider, policyChoice]) control.addEventListener("input", update);
const picker = byId<HTMLInputElement>("files");
picker.onchange = () => void addFiles(picker.files).then(() => (picker.value = ""));
document.ondragover = (event) => (event.preventDefault(), document.body.classList.add("dragging"));
document.ondragleave = () => document.body.classList.remove("dragging");
document.ondrop = (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  void addFiles(event.dataTransfer?.files);
};
byId("example").onclick = () => {
  data.clear();
  showPlant((plant = examplePlant()), update);
  update();
};
byId("add-generator").onclick = () => {
  addGenerator(plant);
  showPlant(plant, update);
  update();
};
byId("download-schedule").onclick = () =>
  results && download("schedule.csv", "text/csv", scheduleToCsv(results.schedule, results.trace));
byId("download-report").onclick = () => results && download("report.html", "text/html", renderReport(results));
byId("download-appraisal").onclick = () => void (results && offerAppraisal(results).catch(showProblem));
byId("race").onclick = () =>
  results &&
  void race({ plant: results.plant, trace: results.trace, window: Math.max(1, results.schedule.window) }).catch(
    showProblem,
  );

let width = innerWidth;
addEventListener("resize", () => width !== (width = innerWidth) && update());
showPlant(plant, update);
update();
