// A form that edits a plant in place. The engine checks the values.
import type { Plant } from "gridchase";
import { byId, element, textField } from "./dom.js";

const PRICES = { gridPriceMaxPerKwh: "Highest grid price", heatPricePerKwh: "Boiler heat per kWh" };
const MORE_PRICES = {
  fuelPricePerKwh: "Fuel per kWh",
  exportPricePerKwh: "Export per kWh",
  exportLimitKw: "Export limit (kW)",
  renewableCapacityKw: "Renewables (kW)",
};
const COSTS = {
  count: "Units",
  capacityKw: "Capacity (kW)",
  startupCost: "Cost per start",
  runningCostPerHour: "Cost per hour on",
  energyCostPerKwh: "Cost per kWh",
  heatRecovery: "Heat per kWh made",
};
const MOST = {
  minOutputKw: "Least output (kW)",
  rampKwPerHour: "Ramp (kW per hour)",
  minUpHours: "Least hours on",
  minDownHours: "Least hours off",
  fuelKwhPerKwh: "Fuel per kWh made",
};

export function showPlant(plant: Plant, onChange: () => void): void {
  const numbers = (owner: object, labels: Record<string, string>): HTMLElement => {
    const values = owner as Record<string, number | undefined>;
    const fields = Object.entries(labels).map(([key, label]) => {
      const set = (text: string): void => {
        values[key] = text === "" ? undefined : Number(text);
        onChange();
      };
      return textField(label, String(values[key] ?? ""), set, { type: "number", step: "any" });
    });
    return element("div", { className: "fields" }, ...fields);
  };
  const folded = (summary: string, content: HTMLElement): HTMLElement =>
    element("details", {}, element("summary", {}, summary), content);
  const generators = plant.generators.map((generator, i) => {
    const remove = (): void => {
      plant.generators.splice(i, 1);
      showPlant(plant, onChange);
      byId("add-generator").focus();
      onChange();
    };
    return element(
      "fieldset",
      {},
      element("legend", {}, generator.name ?? `unit${i + 1}`),
      numbers(generator, COSTS),
      folded("Engine limits and fuel", numbers(generator, MOST)),
      element("button", { className: "quiet", onclick: remove }, "Remove this generator"),
    );
  });
  byId("plant").replaceChildren(
    numbers(plant, PRICES),
    folded("Fuel, export and renewables", numbers(plant, MORE_PRICES)),
    ...generators,
  );
}

export function addGenerator({ generators }: Plant): void {
  const model = generators.at(-1) ?? {
    capacityKw: 1000,
    startupCost: 200,
    runningCostPerHour: 20,
    energyCostPerKwh: 0.05,
  };
  let number = generators.length + 1;
  while (generators.some(({ name }) => name === `generator ${number}`)) number++;
  generators.push({ ...structuredClone(model), name: `generator ${number}`, count: 1 });
}
