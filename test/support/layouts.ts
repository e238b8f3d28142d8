// Writes readings in the layouts that utilities send.

/** `days` are dates such as 20250113, each with its readings. */
export function nem12(channels: { suffix: string; unit: string; days: [string, (number | string)[]][] }[]) {
  const records = channels.flatMap(({ suffix, unit, days }) =>
    days.flatMap(([date, values]) => [
      `200,ZZ00000001,E1B1,1,${suffix},N1,M1,${unit},${1440 / values.length},`,
      `300,${date},${values.join()},A,,,20250201000000,`,
    ]),
  );
  return ["100,NEM12,202502010000,FROM,TO", ...records, "900"].join("\r\n");
}

/** The types come last, so that only the links say which readings have which. `start` is in seconds. */
export function greenButton(
  series: { type: object; start: number; seconds: number; values: number[] }[],
  clock?: object,
) {
  const fields = (all: object): string =>
    Object.entries(all)
      .map(([tag, value]) => `<e:${tag}>${value}</e:${tag}>`)
      .join("");
  const link = (rel: string, href: string) => `<link rel="${rel}" href="${href}"/>`;
  const entry = (links: string, tag: string, content: string) =>
    `<entry>${links}<content><e:${tag}>${content}</e:${tag}></content></entry>\n`;
  const blocks = series.map(({ start, seconds, values }, n) => {
    const readings = values.map((value, i) =>
      fields({
        IntervalReading: fields({ timePeriod: fields({ duration: seconds, start: start + i * seconds }), value }),
      }),
    );
    return (
      entry(link("self", `Meter/${n}`) + link("related", `Type/${n}`), "MeterReading", "") +
      entry(link("up", `Meter/${n}/IntervalBlock`), "IntervalBlock", readings.join("\n"))
    );
  });
  const types = series.map(({ type }, n) => entry(link("self", `Type/${n}`), "ReadingType", fields(type)));
  const local = clock ? entry("", "LocalTimeParameters", fields(clock)) : "";
  return `<feed xmlns="http://www.w3.org/2005/Atom" xmlns:e="http://naesb.org/espi">${[local, ...blocks, ...types].join("")}</feed>`;
}

const clock = (minutes: number) =>
  [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");

/** The header of slot `i`, of so many minutes, in a table with a row per day. */
export const SLOT_HEADERS: Record<string, (i: number, minutes: number) => string> = {
  starts: (i, minutes) => clock(i * minutes),
  ends: (i, minutes) => clock((i + 1) * minutes),
  endsAtZero: (i, minutes) => `${clock(((i + 1) * minutes) % 1440)}:00`,
  spans: (i, minutes) => `${clock(i * minutes)}-${clock(((i + 1) * minutes) % 1440)}`,
  compact: (i, minutes) => `T${clock((i + 1) * minutes).replace(":", "")}`,
  american: (i, minutes) => {
    const hour = Math.floor((i * minutes) / 60);
    return `${hour % 12 || 12}${clock(i * minutes).slice(2)} ${hour < 12 ? "AM" : "PM"}`;
  },
  numbers: (i) => String(i + 1),
  fromZero: (i) => `H${i}`,
  words: (i) => `Ora ${i + 1}`,
};

export const list = <Item>(count: number, item: (i: number) => Item): Item[] =>
  Array.from({ length: count }, (_, i) => item(i));
/** Readings that go up and down. */
export const wave = (count: number, from = 0) => list(count, (i) => 1 + (((from + i) * 7) % 11));
