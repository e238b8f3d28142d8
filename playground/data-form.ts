// The visitor's files, what each is for, and the trace that they make.
import {
  exampleTrace,
  type FileSource,
  type Plant,
  type ReadOptions,
  readPlant,
  readTrace,
  type Trace,
  workbookToCsv,
} from "gridchase";
import { byId, choiceField, element, textField } from "./dom.js";

const ROLES = { trace: "Whole trace", load: "Load", heat: "Heat", renewable: "Renewables", price: "Grid price" };
type Role = keyof typeof ROLES;
const SERIES = ["load", "heat", "renewable", "price"] as const;
const ROLE_HINTS: [Role, RegExp][] = [
  ["price", /price|tariff|spot|lmp/i],
  ["heat", /heat|steam/i],
  ["renewable", /wind|solar|pv|renew/i],
  ["load", /load|meter|demand|usage/i],
];

const OPEN = { "": "refuse" };
const CHOICES: Record<string, Record<string, string>> = {
  fill: { ...OPEN, linear: "linear", previous: "previous", zero: "zero" },
  repeats: { ...OPEN, first: "first", last: "last" },
  dateOrder: { "": "work it out", dmy: "dmy", mdy: "mdy", ymd: "ymd" },
  decimal: { "": "work it out", point: "point", comma: "comma" },
};
/** With an example of each. */
const TEXTS = {
  load: "#COLUMN",
  heat: "#COLUMN",
  renewable: "#COLUMN",
  price: "#COLUMN or 0.2",
  loadUnit: "MW",
  heatUnit: "MMBtu",
  renewableUnit: "W",
  priceUnit: "/MWh",
  timezone: "Europe/Berlin",
  slotMinutes: "60",
  year: "2025",
  typical: "renewable",
  from: "2025-07-01",
  to: "2025-08-01",
};
const MOST_BYTES = 300e6;

interface Entry extends FileSource {
  role: Role;
}

export class DataForm {
  #entries: Entry[] = [];
  #settings: Record<string, string> = {};
  #trace: Trace | undefined;
  readonly #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
    this.clear();
  }

  /** Throws an InputError if the files cannot be read as they are. */
  trace(): Trace {
    return (this.#trace ??= this.#entries.length === 0 ? exampleTrace() : this.#read());
  }

  clear(): void {
    [this.#entries, this.#settings] = [[], {}];
    // Labelled as the flags that the messages name.
    const flag = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    const set = (key: string) => (value: string) => this.#edit(this.#settings, { [key]: value.trim() });
    byId("settings").replaceChildren(
      ...Object.entries(CHOICES).map(([key, choices]) => choiceField(flag(key), choices, "", set(key))),
      ...Object.entries(TEXTS).map(([key, placeholder]) => textField(flag(key), "", set(key), { placeholder })),
    );
    this.#list();
  }

  /** Returns the plant, if one of the files is one. */
  async add(files: readonly File[]): Promise<Plant | undefined> {
    let plant: Plant | undefined;
    for (const file of files) {
      const { name } = file;
      if (file.size > MOST_BYTES) throw new Error(`${name}: it is larger than 300 MB. Cut a shorter period.`);
      const bytes = new Uint8Array(await file.arrayBuffer());
      const isJson = /\.json$/i.test(name);
      if (isJson && /"generators"/.test(await file.text())) {
        plant = readPlant(bytes, name);
        continue;
      }
      const isWhole = /load.*price/i.test(await file.slice(0, 500).text());
      const role = isJson ? "price" : (ROLE_HINTS.find(([, hint]) => !isWhole && hint.test(name))?.[0] ?? "trace");
      const data = /\.xlsx$/i.test(name) ? await workbookToCsv(bytes, { name }) : bytes;
      this.#entries = [
        ...this.#entries.filter((entry) => entry.name !== name && (entry.role !== role || role === "renewable")),
        { name, role, data },
      ];
    }
    this.#list();
    return plant;
  }

  #read(): Trace {
    const given = Object.entries(this.#settings).filter(([, value]) => value !== "");
    const options: ReadOptions = Object.fromEntries(
      given.map(([key, value]) => [
        key,
        key === "typical" ? value.split(",") : /^-?[\d.]+$/.test(value) ? Number(value) : value,
      ]),
    );
    for (const series of SERIES) {
      const sources = this.#entries
        .filter(({ role }) => role === series)
        .map(({ name, data, column }) => ({ name, data, column }));
      if (sources.length > 0) options[series] = sources;
    }
    const [main, second] = this.#entries.filter(({ role }) => role === "trace");
    if (second)
      throw new Error(`${second.name}: only one file can be the whole trace. Say which series this one holds.`);
    return main ? readTrace(main.data, { ...options, name: main.name }) : readTrace(options);
  }

  #edit(target: object, change: object): void {
    Object.assign(target, change);
    this.#trace = undefined;
    this.#onChange();
  }

  #list(): void {
    this.#trace = undefined;
    byId("file-list").replaceChildren(
      ...this.#entries.map((entry) => {
        const remove = (): void => {
          this.#entries = this.#entries.filter((other) => other !== entry);
          this.#list();
          byId("files").focus();
          this.#onChange();
        };
        const fields = [
          choiceField("Use as", ROLES, entry.role, (role) => this.#edit(entry, { role })),
          textField("Column, for one series", entry.column ?? "", (column) =>
            this.#edit(entry, { column: column || undefined }),
          ),
        ];
        return element(
          "fieldset",
          {},
          element("legend", {}, entry.name ?? ""),
          element("div", { className: "fields" }, ...fields),
          element("button", { className: "quiet", onclick: remove }, "Remove this file"),
        );
      }),
    );
  }
}
