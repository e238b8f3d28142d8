// Shows the figures, the table and the charts.
import type { CompareResult, ScheduleResult } from "gridchase";
import { drawCharts, type ReportSubject } from "gridchase/report";
import { whole } from "../helpers.js";
import { byId, element, percent } from "./dom.js";

export type Results = ReportSubject & { comparison: CompareResult; schedule: ScheduleResult };

export function showNumbers({ comparison, schedule, simulation }: Results): void {
  const { kind } = comparison.optimum;
  const rows = comparison.policies.map((row) => {
    const mean = simulation?.policies.find(({ policy }) => policy === row.policy);
    return mean ? { ...mean, cost: mean.cost.mean } : { ...row, cost: row.cost.total };
  });
  const chosen = rows.find(({ policy }) => policy === schedule.policy) ?? rows[0];
  const share = kind === "exact" ? "Share of optimum" : "Share of best found";
  const figures = {
    Saving: whole(chosen.saving),
    "Of the grid-only cost": percent(chosen.savingFraction),
    [share]: percent(chosen.shareOfBest),
    Starts: whole(chosen.starts),
  };
  byId("figures").replaceChildren(
    ...Object.entries(figures).map(([label, value]) => element("p", {}, label, element("strong", {}, value))),
  );
  byId("glance").textContent = `Saves ${whole(chosen.saving)} (${percent(chosen.savingFraction)})`;
  const forecast = simulation
    ? `Costs are the mean of ${whole(simulation.runs)} runs with forecast errors; the schedule is that of an exact forecast.`
    : "The forecast is exact.";
  byId("basis").textContent =
    `${schedule.policy} over ${whole(comparison.slots)} slots. ${forecast} Money is in the currency of the prices.`;

  const header = element(
    "tr",
    {},
    ...["Policy", "Cost", "Saving", "Saving %", share, "Starts"].map((text) => element("th", { scope: "col" }, text)),
  );
  const body = rows.map((row) => {
    const name = row.policy === "optimal" && kind !== "exact" ? "best found" : row.policy;
    const cells = [
      name,
      whole(row.cost),
      whole(row.saving),
      percent(row.savingFraction),
      percent(row.shareOfBest),
      whole(row.starts),
    ];
    return element(
      "tr",
      { className: row === chosen ? "chosen" : "" },
      ...cells.map((text) => element("td", {}, text)),
    );
  });
  byId("costs").replaceChildren(element("thead", {}, header), element("tbody", {}, ...body));
  byId("notices").replaceChildren(...comparison.notices.map((notice) => element("li", {}, notice)));
}

export function showCharts(results: Results): void {
  const { simulation, schedule } = results;
  const panel = byId("charts");
  // One policy's spread is enough for a page.
  const shown = simulation && {
    ...simulation,
    policies: simulation.policies.filter(({ policy }) => policy === schedule.policy || policy === "rhc"),
  };
  const figures = drawCharts({ ...results, simulation: shown }, { width: Math.max(300, panel.clientWidth - 36) }).map(
    ({ title, caption, svg }) => {
      const figure = element(
        "figure",
        {},
        element("figcaption", {}, element("h3", {}, title), element("p", {}, caption)),
      );
      // The charts come with all text escaped.
      figure.insertAdjacentHTML("beforeend", svg);
      return figure;
    },
  );
  panel.replaceChildren(...figures);
}
