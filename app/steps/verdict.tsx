import type { Plant } from "gridchase";
import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { download } from "../helpers.js";
import { useEditor } from "../parts/editor.js";
import { Field, Fold } from "../parts/fields.js";
import { Refused } from "../parts/question.js";
import { titleOf } from "../project/fields.js";
import { assumedPaths } from "../project/forms.js";
import { renumber } from "../project/paths.js";
import { asJson } from "../project/project-file.js";
import type { Project } from "../project/project.js";
import { type Study, studyOf } from "../work/inputs.js";
import type { Verdict } from "../work/jobs.js";
import { isKnown, type Job, useJob } from "../work/use-job.js";
import { addressOf, Needs, needsOf } from "./needs.js";

/** The owner's report as it is saved, in which all of the user's text is escaped. */
function Report({ html }: { html: string }): JSX.Element {
  const markup = useMemo(() => {
    const page = new DOMParser().parseFromString(html, "text/html");
    page.querySelector("h1")?.remove();
    page.querySelectorAll(".scroll").forEach((table) => table.setAttribute("tabindex", "0"));
    return `<style>.report {${page.querySelector("style")?.textContent}}</style>${page.querySelector("main")?.innerHTML}`;
  }, [html]);
  return <section class="report" dangerouslySetInnerHTML={{ __html: markup }} />;
}

function Working({ job, what }: { job: Job<unknown>; what: string }): JSX.Element | null {
  const { state, progress, refusal } = job;
  if (refusal) return <Refused refusal={refusal} />;
  if (state !== "running" && state !== "stopped") return null;
  const left =
    state === "running" && progress && progress.done > 3 && progress.secondsLeft >= 2
      ? ` About ${Math.round(progress.secondsLeft)} s left.`
      : "";
  return (
    <section class="working">
      <p>
        <span role="status">{state === "running" ? `${what}…` : "Stopped."}</span>
        {left}
      </p>
      {state === "running" && (
        <progress aria-label={what} {...(progress && { max: progress.total, value: progress.done })} />
      )}
      <button onClick={state === "running" ? job.stop : job.restart}>
        {state === "running" ? "Stop" : "Start again"}
      </button>
    </section>
  );
}

function Saving({ study, verdict: { report, plant } }: { study: Study; verdict: Verdict }): JSX.Element {
  const [isWanted, setWanted] = useState(false);
  const job = useJob("schedule", isWanted ? { ...study, plant } : undefined);
  useEffect(() => {
    if (job.result === undefined) return;
    download("schedule.csv", "text/csv", job.result);
    setWanted(false);
  }, [job.result]);
  return (
    <>
      <div class="actions">
        <button onClick={() => download("report.html", "text/html", report)}>Save the report</button>
        <button onClick={() => download("plant.json", "application/json", asJson(plant))}>Save the plant file</button>
        <button onClick={() => setWanted(true)}>Save the schedule</button>
      </div>
      <Working job={job} what="Making the schedule" />
    </>
  );
}

/** The search may have left engines out. What was assumed of the others still is. */
function adopt(project: Project, plant: Plant): void {
  const { generators } = project.plant;
  const placeOf = (index: number): number =>
    plant.generators.findIndex(
      ({ name }, i) => (name ?? `unit${i + 1}`) === (generators[index].name ?? `unit${index + 1}`),
    );
  renumber(project, "plant.generators", placeOf);
  project.plant = plant;
}

function Answer(): JSX.Element {
  const { project, problems, edit } = useEditor();
  const study = studyOf(project);
  const sizing = { ...study, budget: project.budget };
  const [isSizing, setSizing] = useState(() => isKnown("size", sizing));
  const own = useJob("verdict", isSizing ? undefined : study);
  const sized = useJob("size", isSizing && !problems.has("budget") ? sizing : undefined);
  const shown = (isSizing ? sized : own).result;
  const assumed = assumedPaths(project);
  const use = (plant: Plant): void => {
    edit((draft) => adopt(draft, plant), "The plant now has the sizes that were found.");
    setSizing(false);
  };
  return (
    <>
      <Working job={own} what="Running the plant through the years" />
      <Working job={sized} what="Trying other sizes" />
      <div class="actions">
        {!isSizing && (
          <button class="primary" onClick={() => (sized.restart(), setSizing(true))}>
            Find the best size
          </button>
        )}
        {isSizing && shown && (
          <button class="primary" onClick={() => use(shown.plant)}>
            Use these sizes
          </button>
        )}
        {isSizing && <button onClick={() => setSizing(false)}>Back to the plant as given</button>}
        <Fold summary="Within a budget" isOpenAtFirst={project.budget !== undefined}>
          <Field path="budget" />
        </Fold>
      </div>
      {shown && <Saving study={study} verdict={shown} />}
      {assumed.length > 0 && (
        <details>
          <summary>Review what is only assumed</summary>
          <Needs needs={assumed.map((path) => [addressOf(path), titleOf(path)])} />
        </details>
      )}
      {shown && <Report html={shown.report} />}
    </>
  );
}

export function VerdictStep(): JSX.Element {
  const needs = needsOf(useEditor(), "verdict");
  if (needs.length === 0) return <Answer />;
  return (
    <section>
      <p>A verdict still needs these:</p>
      <Needs needs={needs} />
    </section>
  );
}
