// A page that needs nothing else: no script, no font, no request.
import { VERSION } from "../../model/generated/version.js";
import type { Chart } from "../../model/public/reports.js";
import { escape } from "./markup.js";

const STYLE = `
body { margin: 0; background: #f4f5f7; color: #1c2430; font: 16px/1.5 system-ui, -apple-system, "Segoe UI", sans-serif; }
main { max-width: 860px; margin: 0 auto; padding: 40px clamp(16px, 5vw, 48px); background: #fff; }
h1 { margin: 0 0 16px; font-size: 1.1rem; font-weight: 600; color: #55606f; }
h2 { margin: 40px 0 12px; padding-bottom: 6px; border-bottom: 1px solid #d9dde3; font-size: 1.25rem; }
h3 { margin: 0; font-size: 1rem; }
.headline { margin: 0 0 8px; font-size: 1.9rem; font-weight: 650; line-height: 1.2; color: #0072b2; }
figure { margin: 28px 0; break-inside: avoid; }
figcaption p, footer { margin: 0 0 8px; font-size: 0.9rem; color: #55606f; }
figure > svg { display: block; max-width: 100%; height: auto; }
.scroll { margin: 16px 0; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 0.92rem; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 10px; border-bottom: 1px solid #e6e9ed; text-align: right; vertical-align: top; }
th { border-bottom-color: #98a0ab; }
.text { text-align: left; }
footer { margin-top: 40px; }
@media print { body { background: #fff; } }
`;

/** `extra` is markup to go under the caption. */
export function htmlFigure({ title, caption, svg }: Chart, extra = ""): string {
  return `<figure><figcaption><h3>${escape(title)}</h3><p>${escape(caption)}${extra}</p></figcaption>${svg}</figure>`;
}

/** Each section is a heading and its markup. */
export function htmlPage(title: string, headline: string, lead: string, sections: Record<string, string[]>): string {
  const body = Object.entries(sections).flatMap(([heading, parts]) =>
    parts.length > 0 ? [`<h2>${escape(heading)}</h2>`, ...parts] : [],
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="gridchase ${VERSION}">
<link rel="icon" href="data:,">
<title>${escape(title)}</title>
<style>${STYLE}</style>
</head>
<body><main>
<h1>${escape(title)}</h1>
<p class="headline">${escape(headline)}</p>
<p>${escape(lead)}</p>
${body.join("\n")}
<footer>Made with gridchase ${VERSION}.</footer>
</main></body>
</html>
`;
}
