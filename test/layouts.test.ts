// The layouts whose readers load on demand.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError, readTrace, readTraceAsync } from "../src/index.js";
import { greenButton, nem12, SLOT_HEADERS } from "./support/layouts.js";
import { lacks, onPath, refusal, wasm, workspace } from "./support/setup.js";
import { workbook } from "./support/workbooks.js";

const load = (data, options = {}) => readTraceAsync({ load: { data, name: "f" }, price: 0.1, ...options });
const list = <Item>(count, item: (i: number) => Item) => Array.from({ length: count }, (_, i) => item(i));
const wave = (count, from = 0) => list(count, (i) => 1 + (((from + i) * 7) % 11));

describe("a row per day", () => {
  const table = (headers, days) =>
    [["Date", ...headers], ...days.map(([date, values]) => [date, ...values])].map((row) => row.join(";")).join("\n");
  const halves = list(48, (i) => SLOT_HEADERS.starts(i, 30));

  test.each<[string, string[], number]>([
    ["numbered to 50", list(50, (i) => `HH${i + 1}`), 48],
    ["numbered to 25", list(25, (i) => `${i + 1}`), 24],
    ["filled from the left", list(96, (i) => SLOT_HEADERS.spans(i, 15)), 96],
  ])("%s has days of 23 and 25 hours", async (_, headers, perDay) => {
    for (const [dates, hours] of [
      [["29/03/2025", "30/03/2025", "31/03/2025"], 23],
      [["25/10/2025", "26/10/2025", "27/10/2025"], 25],
    ] as const) {
      const days = [perDay, (perDay * hours) / 24, perDay].map((count, i) => [dates[i], wave(count, i)] as const);
      for (const timezone of [undefined, "Europe/London", "Europe/Rome"]) {
        const trace = await load(table(headers, days), { timezone, loadUnit: "kW" });
        expect([...trace.loadKw]).toEqual(days.flatMap(([, values]) => values));
        expect(trace.clockChanges).toMatchObject([{ minutes: 60 * (24 - hours) }]);
      }
    }
  });

  test("may leave the skipped hour blank, and have columns for the repeated one", async () => {
    const spring = await load(table(halves, [["2025-03-30", (wave(48) as any[]).fill("", 2, 4)]]));
    expect([...spring.loadKw]).toEqual(wave(48).toSpliced(2, 2));
    const days = [
      ["2025-10-25", [...wave(48), "", ""]],
      ["2025-10-26", [...wave(48), 20, 30]],
    ];
    const autumn = await load(table([...halves, "02:00 B", "02:30 B"], days));
    expect([...autumn.loadKw]).toEqual([...wave(48), ...wave(48).toSpliced(6, 0, 20, 30)]);
  });

  test("may have flags between its readings, no header, or several meters", async () => {
    const flagged = table(
      halves.flatMap((time) => [`${time} kWh`, `${time} flag`]),
      [["2025-01-13", wave(48).flatMap((value) => [value / 2, "A"])]],
    );
    expect([...(await load(flagged)).loadKw]).toEqual(wave(48));
    expect([...(await load(`M1,13/01/2025,${wave(48).join()}`)).loadKw]).toEqual(wave(48));
    const meters = table(
      ["MPAN", ...halves],
      [13, 14].flatMap((day) => [11, 12].map((id) => [`2025-01-${day}`, [id, ...wave(48, id)]])),
    );
    await expect(load(meters)).rejects.toThrow(/line 3.*--load-where "MPAN=11"/);
    expect([...(await load(meters, { loadWhere: "MPAN=12" })).loadKw]).toEqual([...wave(48, 12), ...wave(48, 12)]);
  });

  test("names a fault by its line and time, and has no column to choose", async () => {
    const text = table(halves, [["2025-01-13", (wave(48) as any[]).with(21, "")]]);
    await expect(load(text)).rejects.toThrow(/f, line 2, 2025-01-13T10:30: the cell is blank/);
    await expect(load("", { load: { data: text, column: "00:30" } })).rejects.toThrow(/without a column/);
    const gasDay = table([...halves.slice(12), ...halves.slice(0, 12)], [["2025-01-13", wave(48)]]);
    await expect(load(gasDay)).rejects.toThrow(/from midnight to midnight/);
    expect(refusal(() => readTrace({ load: { data: text }, price: 1 }))).toMatch(/readTraceAsync/);
  });

  test("is not a table of 24 meters", () => {
    const daily = table(
      list(24, (i) => `Meter ${i + 1}`),
      [13, 14].map((day) => [`2025-01-${day}`, wave(24)]),
    );
    const hourly = table(
      list(24, (i) => i + 1),
      [0, 1].map((hour) => [`2025-01-13 0${hour}:00`, wave(24)]),
    );
    expect(readTrace({ load: { data: daily, column: "Meter 2" }, price: 1 }).slotHours).toBe(24);
    expect([...readTrace({ load: { data: hourly, column: "2" }, price: 1 }).loadKw]).toEqual([8, 8]);
  });
});

describe("NEM12", () => {
  test("has channels, units and intervals of its own", async () => {
    const text = nem12([
      {
        suffix: "E1",
        unit: "KWH",
        days: [
          ["20250113", list(48, () => 1)],
          ["20250114", list(288, () => 1)],
        ],
      },
      {
        suffix: "B1",
        unit: "MWh",
        days: [
          ["20250113", list(48, () => 1)],
          ["20250114", list(48, () => 2)],
        ],
      },
      { suffix: "Q1", unit: "kvarh", days: [["20250113", wave(48)]] },
    ]);
    await expect(load(text)).rejects.toThrow(/"E1", "B1", "Q1".*--load-where "Suffix=E1"/);
    await expect(load(text, { loadWhere: "Suffix=Q1" })).rejects.toThrow(/"kvarh" has no unit of power/);
    const options = { loadWhere: "Suffix=E1", renewable: { data: text }, renewableWhere: "Suffix=B1" };
    const { start, loadKw, renewableKw } = await load(text, { ...options, timezone: "Australia/Sydney" });
    expect([start, loadKw.length, loadKw[287], loadKw[288], renewableKw![288]]).toEqual([
      "2025-01-13T01:00+11:00",
      576,
      2,
      12,
      4000,
    ]);
  });

  test("has no reading where its quality says so", async () => {
    const text = nem12([{ suffix: "E1", unit: "kWh", days: [["20250113", wave(48)]] }]);
    const varied = text.replace(/,A,.*/, ",V,,,,\n400,1,2,S14,,\n400,3,3,N,,\n400,4,48,A,,");
    await expect(load(varied)).rejects.toThrow(/line 3, 2025-01-13T01:00\+10:00/);
    expect((await load(varied, { fill: "zero" })).notices!.join()).toMatch(/2 readings as estimated/);
    await expect(load(text.replace(",30,", ",15,"))).rejects.toThrow(/line 3: it has 48 readings.*96/);
  });
});

test("Green Button links each block to its unit, and keeps the local clock", async () => {
  const times = { start: Date.parse("2025-11-02T04:00Z") / 1000, seconds: 3600 };
  const text = greenButton(
    [
      { ...times, type: { uom: 72, powerOfTenMultiplier: 3, flowDirection: 1 }, values: [4, 2, 3, 1] },
      { ...times, type: { uom: 72, powerOfTenMultiplier: -3, flowDirection: 19 }, values: [5e6, 0, 2e6, 0] },
    ],
    { tzOffset: -18_000, dstOffset: 3600, dstStartRule: "360E2000", dstEndRule: "B40E2000" },
  );
  await expect(load(text)).rejects.toThrow(/"import", "export".*--load-where "Direction=import"/);
  const trace = await load(text, {
    loadWhere: "Direction=import",
    renewable: { data: text },
    renewableWhere: "Series=2",
  });
  expect([trace.start, trace.clockChanges]).toEqual(["2025-11-02T00:00-04:00", [{ slot: 2, minutes: -60 }]]);
  expect([...trace.loadKw, ...trace.renewableKw!]).toEqual([4, 2, 3, 1, 5, 0, 2, 0]);
  await expect(load(text.slice(0, -300))).rejects.toThrow(/XML is faulty/);
  await expect(load(greenButton([{ ...times, type: { uom: 119 }, values: [1, 2] }]))).rejects.toThrow(/--load-unit/);
});

describe("URDB", () => {
  const schedule = (period) => list(12, (month) => list(24, (hour) => period(month + 1, hour)));
  const afternoons = schedule((month, hour) => +(month === 7 && hour >= 12 && hour < 18));
  const rate = {
    label: "a1",
    energyratestructure: [[{ rate: 0.08, adj: 0.02, max: 500 }, { rate: 0.05 }], [{ rate: 0.2 }]],
    energyweekdayschedule: afternoons,
    energyweekendschedule: schedule(() => 0),
    demandratestructure: [[{ rate: 0 }], [{ rate: 9, adj: 1 }]],
    demandweekdayschedule: afternoons,
    demandweekendschedule: schedule(() => 0),
    flatdemandstructure: [[{ rate: 3 }], [{ rate: 5 }]],
    flatdemandmonths: list(12, (month) => +(month === 6)),
    lookbackpercent: 0.8,
    fixedchargefirstmeter: 120,
    mincharge: 0,
  };
  const price = (json, column?) => ({ data: JSON.stringify(json), name: "rate", column });

  test("bills energy and demand, and names the rest", async () => {
    // Monday 30 June and Tuesday 1 July: 10 kW, but for 40 kW at 03:00 and 20 kW at 13:00 on the Tuesday.
    const kw = list(48, (i) => ({ 27: 40, 37: 20 })[i] ?? 10);
    const lines = kw.map((value, i) => `${new Date(Date.UTC(2025, 5, 30, i)).toISOString().slice(0, 16)},${value}`);
    const trace = await load(`time,kW\n${lines.join("\n")}`, { price: price({ items: [rate] }) });
    const plant = { generators: [{ capacityKw: 1, startupCost: 1, runningCostPerHour: 1, energyCostPerKwh: 1 }] };
    const { cost } = wasm.schedule({ plant, trace, policy: "grid-only" });
    expect(cost.total).toBeCloseTo(450 * 0.1 + 70 * 0.2 + 10 * 3 + 40 * 5 + 20 * 10, 9);
    expect(trace.notices!.join()).toMatch(/Warning.*tiers of its energy price.*ratchet; its fixed charge\./);
  });

  test("needs a choice among several rates, and whole schedules", async () => {
    const read = (source) => readTraceAsync({ load: 1, price: source, from: "2025-07-01", to: "2025-07-02" });
    const two = { items: [rate, { ...rate, label: "b2", fueladjustmentsmonthly: list(12, (month) => month / 100) }] };
    await expect(read(price(two))).rejects.toThrow(/"a1", "b2".*--price "rate#a1"/);
    expect((await read(price(two, "b2"))).pricePerKwh[12]).toBe(0.26);
    await expect(read(price({ ...rate, energyweekendschedule: schedule(() => 2) }))).rejects.toThrow(
      /energyweekendschedule\[0\]\[0\]/,
    );
  });
});

describe("a workbook", () => {
  const month = (start, values) => [
    [`Readings from ${start}`],
    ["Time", "kW"],
    ...values.map((value, i) => [new Date(Date.parse(`${start}Z`) + i * 3_600_000), value]),
  ];

  test("joins sheets that continue one another, however short, and names the sheet of a fault", async () => {
    const sheets = (last) =>
      workbook({ Feb: month("2025-02-01T00:00", last), Jan: month("2025-01-27T00:00", wave(120)) });
    expect([...(await load(sheets([5, 6]))).loadKw]).toEqual([...wave(120), 5, 6]);
    await expect(load(sheets([5, null, 6]))).rejects.toThrow(/f, row 4 of sheet "Feb", kW: the cell is blank/);
  });

  test("may have ISO times of day, and a row per day", async () => {
    const row = (time, kw) => `<row><c t="d"><v>2025-01-13</v></c><c t="d"><v>${time}</v></c><c><v>${kw}</v></c></row>`;
    const iso = await load(workbook({ Data: row("00:00:00", 4) + row("T00:30:00", 2) + row("PT1H", 3) }));
    expect([iso.start, iso.slotHours, ...iso.loadKw]).toEqual(["2025-01-13T00:00", 0.5, 4, 2, 3]);
    const times = list(24, (i) => new Date(Date.UTC(1899, 11, 30, i + 1)));
    const sheet = (day) => [
      ["Day", ...times],
      [new Date(day), ...wave(24)],
    ];
    const days = await load(workbook({ Jan: sheet("2025-01-31"), Feb: sheet("2025-02-01") }));
    expect([days.start, ...days.loadKw]).toEqual(["2025-01-31T00:00", ...wave(24), ...wave(24)]);
  });

  test.skipIf(lacks("LibreOffice", onPath("soffice"), false))(
    "is read as LibreOffice saves it",
    { timeout: 60_000 },
    async () => {
      const { folder, path } = workspace({
        "site.csv": 'Time,"Load <A&B> (kW)"\n2025-01-13 23:45,1.125\n2025-01-14 00:00,=B2*2\n',
      });
      const profile = `-env:UserInstallation=${pathToFileURL(path("profile")).href}`;
      spawnSync(
        "soffice",
        [profile, "--infilter=CSV:44,34,76,1,,1033,false,true", "--convert-to", "xlsx", "site.csv"],
        { cwd: folder },
      );
      const trace = await load("", { load: { data: readFileSync(path("site.xlsx")), column: "Load <A&B>" } });
      expect([trace.start, trace.slotHours, ...trace.loadKw]).toEqual(["2025-01-13T23:45", 0.25, 1.125, 2.25]);
    },
  );
});

const layouts = fc.record({
  minutes: fc.constantFrom(15, 30, 60),
  days: fc.integer({ min: 1, max: 3 }),
  seed: fc.nat(99),
  layout: fc.constantFrom("nem12", "greenButton", "sheets", ...Object.keys(SLOT_HEADERS)),
  delimiter: fc.constantFrom(",", ";", "\t"),
  date: fc.constantFrom("$1-$2-$3", "$3/$2/$1", "$2/$3/$1", "$3.$2.$1", "$1$2$3"),
  flags: fc.subarray(["title", "total", "footer", "newestFirst", "quoted", "decimalComma"]),
});

/** The file, and the power that it stands for. Its readings are in kWh. */
function write({ minutes, days, seed, layout, delimiter, date, flags }) {
  const perDay = 1440 / minutes;
  const all = list(days, (day) => [`2024-02-${27 + day}`, wave(perDay, seed + day).map((value) => value / 4)] as const);
  const kwh = all.flatMap(([, values]) => values);
  const done = (data) => ({ data, kw: kwh.map((value) => (value * 60) / minutes) });
  const start = Date.parse("2024-02-27T00:00Z");
  if (layout === "nem12")
    return done(
      nem12([{ suffix: "E1", unit: "kWh", days: all.map(([day, values]) => [day.replaceAll("-", ""), values]) }]),
    );
  if (layout === "greenButton")
    return done(
      greenButton([
        { type: { uom: 72 }, start: start / 1000, seconds: 60 * minutes, values: kwh.map((value) => 1000 * value) },
      ]),
    );
  if (layout === "sheets") {
    const rows = (day, values) => values.map((value, i) => [new Date(Date.parse(day) + i * minutes * 60_000), value]);
    return done(
      workbook(Object.fromEntries(all.map(([day, values]) => [day, [["Time", "kWh"], ...rows(day, values)]]))),
    );
  }
  const has = (flag) => flags.includes(flag);
  const number = (value) => String(value).replace(".", has("decimalComma") ? "," : ".");
  const body = all.map(([day, values]) => [
    day.replace(/(\d+)-(\d+)-(\d+)/, date),
    has("title") ? "M1" : "kWh",
    ...values.map(number),
    ...(has("total") ? [number(values.reduce((a, b) => a + b))] : []),
  ]);
  const table = [
    ...(has("title") ? [["Prelievi in kWh"], [""]] : []),
    [
      "Giorno",
      has("title") ? "POD" : "Unit",
      ...list(perDay, (i) => SLOT_HEADERS[layout](i, minutes)),
      ...(has("total") ? ["Totale"] : []),
    ],
    ...(has("newestFirst") ? body.toReversed() : body),
    ...(has("footer") ? [["Total", "", "1", "2"]] : []),
  ];
  const cell = (text) => (has("quoted") || text.includes(delimiter) ? `"${text}"` : text);
  return done(table.map((row) => row.map(cell).join(delimiter)).join("\r\n"));
}

test("random readings in a random layout read back", () =>
  fc.assert(
    fc.asyncProperty(layouts, async (layout) => {
      const { data, kw } = write(layout);
      const trace = await load(data);
      expect([trace.start!.slice(0, 16), trace.slotHours, ...trace.loadKw]).toEqual([
        "2024-02-27T00:00",
        layout.minutes / 60,
        ...kw,
      ]);
    }),
  ));

test("a damaged layout ends in a trace or an InputError", () => {
  const scraps = fc.constantFrom(
    "",
    "\n",
    ",",
    ";",
    '"',
    "-",
    ":",
    "<",
    ">",
    "/",
    "0",
    "9",
    "99999999",
    "e99",
    "null",
    "[",
    "{}",
    "400,",
    " kWh",
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), scraps), { minLength: 1, maxLength: 3 });
  const samples = ["urdb.json", "espi.xml", "record-types.csv", "day-rows.csv"].map((name) =>
    readFileSync(`test/files/${name}`, "utf8"),
  );
  const cells =
    '<row r="1"><c r="A1" s="1"><v>45658</v></c><c t="s"><v>0</v></c></row><row><c t="d"><v>2025-01-01T01:00:00</v></c><c r="B2"><v>2</v></c></row>';
  const texts = layouts.filter(({ layout }) => layout !== "sheets").map((layout) => write(layout).data);
  const settings = fc.record(
    {
      fill: fc.constant("linear"),
      repeats: fc.constant("last"),
      cumulative: fc.constant(["load"]),
      loadWhere: fc.constant("Unit=kWh"),
    },
    { requiredKeys: [] },
  );
  return fc.assert(
    fc.asyncProperty(
      fc.oneof(fc.constantFrom(cells, ...samples), texts),
      edits,
      settings,
      async (text, changes, options) => {
        const data = changes.reduce(
          (all, [at, cut, scrap]) => all.slice(0, at % all.length) + scrap + all.slice((at % all.length) + cut),
          text,
        );
        const tariff = { load: 1, price: { data }, from: "2025-01-01", to: "2025-01-03" };
        try {
          const trace = await (text === samples[0]
            ? readTraceAsync(tariff)
            : load(text === cells ? workbook({ Data: data }) : data, options));
          expect(trace.loadKw.every(Number.isFinite)).toBe(true);
        } catch (error) {
          if (!(error instanceof InputError) || error.place.startsWith("trace.")) throw error;
        }
      },
    ),
    { numRuns: 5 * fc.readConfigureGlobal().numRuns! },
  );
});
