// What must still be given before a bill or a verdict can be worked out.
import type { JSX } from "preact";
import type { Editing } from "../parts/editor.js";
import { titleOf } from "../project/fields.js";

type Need = [address: string, words: string];

export const isOfTariff = (path: string): boolean =>
  /^(tariff|market|plant\.(demandCharges|export|currency))/.test(path);
export const addressOf = (path: string): string => `#${isOfTariff(path) ? "tariff" : "plant"}/${path}`;

export function needsOf({ project, problems }: Editing, of: "bill" | "verdict"): Need[] {
  const { series, pricing, urdb, plant } = project;
  const has = (role: string): boolean => series.some((each) => each.role === role);
  const isEmpty = plant.generators.length === 0 && !plant.battery && !plant.heatStore;
  const needs: (Need | false)[] = [
    !has("load") && ["#site", "Your site: give the electricity that it uses."],
    pricing === "urdb" && !urdb && ["#tariff", "Your tariff: give the URDB file."],
    pricing === "market" && !has("price") && ["#tariff", "Your tariff: give the file of prices."],
    of === "verdict" && isEmpty && ["#plant", "The plant: add an engine or a store."],
  ];
  const faults = [...problems].filter(([path]) => path !== "budget" && (of === "verdict" || isOfTariff(path)));
  return [
    ...needs.filter((need) => need !== false),
    ...faults.map(([path, problem]): Need => [addressOf(path), `${titleOf(path)}. ${problem}`]),
  ];
}

export function Needs({ needs }: { needs: Need[] }): JSX.Element {
  return (
    <ul>
      {needs.map(([address, words]) => (
        <li key={address + words}>
          <a href={address}>{words}</a>
        </li>
      ))}
    </ul>
  );
}
