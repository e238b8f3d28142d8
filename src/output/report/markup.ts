import { printable } from "../../model/helpers/words.js";
import type { Rows } from "../text/tables.js";

/** For text and attributes, in HTML and in SVG. */
export function escape(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function htmlTable([header, ...rows]: Rows, textColumns = 1): string {
  const cells = (tag: string, row: readonly string[]): string =>
    row.map((cell, i) => `<${tag}${i < textColumns ? ' class="text"' : ""}>${escape(cell)}</${tag}>`).join("");
  const body = rows.map((row) => `<tr>${cells("td", row)}</tr>`).join("\n");
  return `<div class="scroll"><table><thead><tr>${cells("th", header)}</tr></thead><tbody>\n${body}\n</tbody></table></div>`;
}

export function htmlList(items: readonly string[]): string {
  return `<ul>${items.map((item) => `<li>${escape(item)}</li>`).join("\n")}</ul>`;
}
