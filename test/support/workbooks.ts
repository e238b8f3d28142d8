import { strToU8, zipSync } from "fflate";

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

type Cell = string | number | Date | null;

function cellXml(value: Cell, place: string) {
  if (value === null) return "";
  if (typeof value === "string") return `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`;
  return value instanceof Date
    ? `<c r="${place}" s="1"><v>${+value / 86_400_000 + 25_569}</v></c>`
    : `<c r="${place}"><v>${value}</v></c>`;
}

/** An xlsx file of these sheets. A sheet is rows of cells, or the XML of its rows. */
export function workbook(sheets: Record<string, Cell[][] | string>, properties = "") {
  const names = Object.keys(sheets);
  const rowsXml = (rows: Cell[][] | string) =>
    typeof rows === "string"
      ? rows
      : rows
          .map(
            (row, r) =>
              `<row r="${r + 1}">${row.map((value, c) => cellXml(value, (c < 26 ? "" : LETTERS[Math.floor(c / 26) - 1]) + LETTERS[c % 26] + (r + 1))).join("")}</row>`,
          )
          .join("");
  const link = (id: string, type: string, target: string) =>
    `<Relationship Id="${id}" Type="${LINKS}/${type}" Target="${target}"/>`;
  const files = {
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${LINKS}"><workbookPr ${properties}/><sheets>${names.map((name, i) => `<sheet name="${name}" state="${name === "Hidden" ? "hidden" : "visible"}" sheetId="${i + 1}" r:id="s${i}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, i) => link(`s${i}`, "worksheet", `worksheets/sheet${i}.xml`)).join("")}${link("y", "styles", "styles.xml")}</Relationships>`,
    "xl/styles.xml": `<styleSheet xmlns="${MAIN}"><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name, i) => [
        `xl/worksheets/sheet${i}.xml`,
        `<worksheet xmlns="${MAIN}"><sheetData>${rowsXml(sheets[name])}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, strToU8(xml)])));
}
