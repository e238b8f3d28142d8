// Runs one engine live for six hours, and restarts from its state at every step. Run: node examples/controller.mjs
import { createController } from "gridchase";

const plant = {
  gridPriceMaxPerKwh: 0.3,
  generators: [
    {
      name: "engine",
      capacityKw: 500,
      startupCost: 60,
      runningCostPerHour: 15,
      energyCostPerKwh: 0.08,
      minOutputKw: 150,
    },
  ],
};
const hours = [0.06, 0.12, 0.28, 0.28, 0.05, 0.02].map((pricePerKwh) => ({ loadKw: 450, pricePerKwh }));

let state;
for (const [slot, now] of hours.entries()) {
  const controller = createController({ plant, window: 2, state });
  const { outputKw, gridKw, reasons } = controller.step({ slot, now, forecast: hours.slice(slot + 1, slot + 3) });
  // Store this before you act on the answer.
  state = controller.state();
  console.log(`Slot ${slot}: ${outputKw[0]} kW from the engine, ${gridKw} kW from the grid. ${reasons[0]}`);
}
