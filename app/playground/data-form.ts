// The visitor's files, what each is for, and the trace that they make.
import {
  exampleTrace,
  type FileSource,
  type Plant,
  type ReadOptions,
  readPlant,
  readTraceAsync,
  type Trace,
} from "gridchase";
import { bytesOf } from "../helpers.js";
import { byId, choiceField, element, textField } from "./dom.js";
import { CHOICES, inPageWords, LABELS, optionsOf, TEXTS } from "./reading-fields.js";

const ROLES = { trace: "Whole trace", load: "Load", heat: "Heat", renewable: "Renewables", price: "Grid price" };
type Role = keyof typeof ROLES;
const SERIES = ["load", "heat", "renewable", "price"] as const;
const ROLE_HINTS: [Role, RegExp][] = [
  ["price", /price|tariff|spot|lmp/i],
  ["heat", /heat|steam/i],
  ["renewable", /wind|solar|pv|renew/i],
  ["load", /load|meter|demand|usage/i],
];

interface Entry extends FileSource {
  role: Role;
}

export class DataForm {
  #entries: Entry[] = [];
  #settings: Record<string, string> = {};
  /** What the files gave when they were last read. */
  #outcome: Trace | Error | undefined;
  #readings = 0;
  readonly #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
    this.clear();
  }

  /** Throws if the files cannot be read as they are. */
  trace(): Trace {
    const outcome = (this.#outcome ??= exampleTrace());
    if (outcome instanceof Error) throw outcome;
    return outcome;
  }

  clear(): void {
    [this.#entries, this.#settings, this.#outcome] = [[], {}, undefined];
    this.#readings++;
    const set = (key: string) => (value: string) => this.#edit(this.#settings, { [key]: value.trim() });
    byId("settings").replaceChildren(
      ...Object.entries(CHOICES).map(([key, choices]) => choiceField(LABELS[key], choices, "", set(key))),
      ...Object.entries(TEXTS).map(([key, placeholder]) => textField(LABELS[key], "", set(key), { placeholder })),
    );
    this.#list();
  }

  /** Returns the plant, if one of the files is one. */
  async add(files: readonly File[]): Promise<Plant | undefined> {
    let plant: Plant | undefined;
    for (const file of files) {
      const { name } = file;
      const bytes = await bytesOf(file);
      const isJson = /\.json$/i.test(name);
      if (isJson && /"generators"/.test(await file.text())) {
        plant = readPlant(bytes, name);
        continue;
      }
      const isWhole = /load.*price/i.test(await file.slice(0, 500).text());
      const role = isJson ? "price" : (ROLE_HINTS.find(([, hint]) => !isWhole && hint.test(name))?.[0] ?? "trace");
      this.#entries = [
        ...this.#entries.filter((entry) => entry.name !== name && (entry.role !== role || role === "renewable")),
        { name, role, data: bytes },
      ];
    }
    this.#list();
    await this.#refresh();
    return plant;
  }

  /** Only the latest reading counts, whichever ends first. */
  async #refresh(): Promise<void> {
    const reading = ++this.#readings;
    const outcome =
      this.#entries.length === 0
        ? undefined
        : await this.#read().then(
            (trace) => ({ ...trace, notices: trace.notices?.map(inPageWords) }),
            (error: unknown) => new Error(inPageWords(error instanceof Error ? error.message : String(error))),
          );
    if (reading === this.#readings) this.#outcome = outcome;
  }

  async #read(): Promise<Trace> {
    const options: ReadOptions = optionsOf(this.#settings);
    for (const series of SERIES) {
      const sources = this.#entries
        .filter(({ role }) => role === series)
        .map(({ name, data, column }) => ({ name, data, column }));
      if (sources.length > 0) options[series] = sources;
    }
    const [main, second] = this.#entries.filter(({ role }) => role === "trace");
    if (second)
      throw new Error(`${second.name}: only one file can be the whole trace. Say which series this one holds.`);
    return main ? readTraceAsync(main.data, { ...options, name: main.name }) : readTraceAsync(options);
  }

  #edit(target: object, change: object): void {
    Object.assign(target, change);
    void this.#refresh().then(this.#onChange);
  }

  #list(): void {
    byId("file-list").replaceChildren(
      ...this.#entries.map((entry) => {
        const remove = (): void => {
          this.#entries = this.#entries.filter((other) => other !== entry);
          this.#list();
          byId("files").focus();
          void this.#refresh().then(this.#onChange);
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
