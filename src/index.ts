export type { Engine } from "./facade.js";
export { examplePlant, exampleTrace } from "./example/campus.js";
export { readTrace } from "./io/read/trace.js";
export { workbookToCsv, type WorkbookOptions } from "./io/read/workbook.js";
export type { FileSource, ReadOptions, Source, Tariff, TariffPeriod } from "./model/reading.js";
export { scheduleToCsv } from "./io/schedule-csv.js";
export { InputError } from "./model/errors.js";
export type { Generator, Plant } from "./model/plant.js";
export type * from "./model/requests.js";
export type * from "./model/results.js";
export type { Trace } from "./model/trace.js";
export type { BackendName, Forecast, NoiseLaw, PolicyName } from "./model/vocabulary.js";
export type * from "./model/study-results.js";
export { createEngine } from "./web/engine.js";
export type * from "./model/bound-results.js";

export { createController } from "./control/controller.js";
export type * from "./model/control.js";

export { readPlant } from "./io/read/plant.js";
