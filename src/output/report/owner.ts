// The report for the site's owner: the verdict first, and no key, flag or policy by name.

import { plural, tidy } from "../../model/helpers/words.js";
import type { AppraisalResult } from "../../model/public/appraisal.js";
import type { Plant } from "../../model/public/plant.js";
import type { Chart } from "../../model/public/reports.js";
import type { Trace } from "../../model/public/trace.js";
import {
  cashFlowChart,
  durationChart,
  monthlyChart,
  sensitivityChart,
  weekCharts,
} from "../charts/appraisal-charts.js";
import type { Canvas } from "../charts/canvas.js";
import {
  billRows,
  describeForesight,
  energyRows,
  inCurrency,
  keyFigures,
  monthRows,
  sensitivityRows,
  verdictLine,
} from "../text/appraisal.js";
import { assumptions } from "./assumptions.js";
import { escape, htmlFigures, htmlParagraph, htmlTable } from "./markup.js";
import { htmlCharts, htmlPage } from "./page.js";

const KEY_OR_FLAG = /--[a-z]|\b(?!kW)[a-z]+[A-Z]\w+|\b[a-z]+_[a-z]+|\b(guarded|adaptive|finance)\b/;

/** A notice's sentences that an owner can read, if its first is one of them. Names in quotes are the user's own. */
function inPlainWords(notice: string): string[] {
  const isPlain = (sentence: string): boolean => !KEY_OR_FLAG.test(sentence.replace(/"[^"]*"/g, ""));
  const sentences = notice.split(/(?<=\.) (?=[A-Z])/);
  return isPlain(sentences[0]) ? [sentences.filter(isPlain).join(" ")] : [];
}

function describeOperation({ policy, knowledge }: AppraisalResult): string {
  if (policy === "optimal")
    return "The plant is run with the whole year known in advance, which no real controller can match.";
  return `${knowledge}${policy === "adaptive" ? " It learns the rest from earlier days." : ""}`;
}

function describeFinance({ finance: { years, discountRate, escalationRate } }: AppraisalResult): string {
  const growth = escalationRate === 0 ? "stay as they are" : `change by ${tidy(100 * escalationRate)} % a year`;
  return `The appraisal covers ${plural(years, "year")}, discounted at ${tidy(100 * discountRate)} % a year, before tax and with nothing left at the end. Savings and fixed costs ${growth}.`;
}

export function ownerCharts(canvas: Canvas, trace: Trace, result: AppraisalResult): Chart[] {
  return [
    cashFlowChart(canvas, result),
    monthlyChart(canvas, result),
    ...weekCharts(canvas, trace, result),
    durationChart(canvas, trace, result),
    ...sensitivityChart(canvas, result),
  ];
}

export function ownerReport(canvas: Canvas, plant: Plant, trace: Trace, result: AppraisalResult): string {
  const { bill, currency, sensitivities, finance } = result;
  const [cashFlow, monthly, ...rest] = htmlCharts(canvas, (each) => ownerCharts(each, trace, result));
  const sensitivity = sensitivities.length > 0 ? [...rest.splice(-1), htmlTable(sensitivityRows(result))] : [];
  const notes = result.notices.flatMap(inPlainWords);
  const isWarning = (note: string): boolean => note.startsWith("Warning: ");
  const [before, after] = [bill.before, bill.after].map(({ total }) => inCurrency(total, currency, bill.before.total));
  const lead = `A year's energy costs ${before} without the plant, and ${after} with it. The net present value is what the plant is worth today, after its costs and a return of ${tidy(100 * finance.discountRate)} % a year.`;
  return htmlPage(result.name ?? "Appraisal of the plant", verdictLine(result), lead, {
    "": [
      htmlFigures(keyFigures(result)),
      ...notes.filter(isWarning).map((note) => `<p class="warning">${escape(note)}</p>`),
    ],
    "The investment": [cashFlow],
    "The bills": [htmlTable(billRows(result)), monthly, htmlTable(monthRows(result))],
    "How the plant runs": [htmlTable(energyRows(result)), ...rest],
    "What could change the verdict": sensitivity,
    "What perfect foresight would add": describeForesight(result).map(htmlParagraph),
    Assumptions: assumptions(plant, trace, [
      describeOperation(result),
      describeFinance(result),
      ...notes.filter((note) => !isWarning(note)),
    ]),
  });
}
