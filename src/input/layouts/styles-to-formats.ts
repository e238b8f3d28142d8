// What a workbook's number formats say about the numbers under them.

import { isMoneyPerEnergy, splitUnit, unitIn, VOLUME } from "../table/header-to-unit.js";
import { walkXml } from "./xml-to-elements.js";

export interface Format {
  showsTime: boolean;
  /** As in `0.0 "kWh"`, or empty. */
  unit: string;
  /** A format that ends with commas shows thousands or millions, and its unit is theirs. */
  divisor: number;
}

export const PLAIN: Format = { showsTime: false, unit: "", divisor: 1 };

const TIME_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];

function formatOf(id: number, given: string | undefined): Format {
  if (given === undefined) return { ...PLAIN, showsTime: TIME_FORMATS.some(([from, to]) => id >= from && id <= to) };
  const [code] = /^("[^"]*"|\\.|[^;])*/.exec(given.slice(0, 255)) ?? [""];
  const bare = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, "");
  const words = code.replace(/"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|[_*].|\[[^\]]*\]|general|[#0?.,]/gi, "$1$2$3");
  const unit = unitIn(words, isMoneyPerEnergy(words) ? "price" : "power");
  const label = typeof unit === "object" ? unit.label : (VOLUME.exec(words)?.[0] ?? "");
  const hasUnit = splitUnit(`1 ${label}`) !== undefined;
  return {
    showsTime: /[ymdhs]/i.test(bare) && !/#|(?<![s.,0])[.,]?0/i.test(bare),
    unit: hasUnit ? label : "",
    divisor: hasUnit ? 1000 ** (/[0#](,+)(?![,#0?])/.exec(bare)?.[1].length ?? 0) : 1,
  };
}

/** For each style of cell. */
export function formatsIn(xml: Uint8Array): Format[] {
  const codes = new Map<number, string>();
  const styles: number[] = [];
  let inCells = false;
  walkXml(xml, {
    open(name, attributes) {
      const { numFmtId, formatCode = "" } = attributes();
      if (name === "numFmt" && styles.length === 0) codes.set(Number(numFmtId), formatCode);
      else if (name === "cellXfs") inCells = true;
      else if (name === "xf" && inCells) styles.push(Number(numFmtId));
    },
    close: (name) => (inCells &&= name !== "cellXfs"),
  });
  return styles.map((id) => formatOf(id, codes.get(id)));
}
