// The headers of a schedule's CSV file.

export const FLOW_HEADERS = {
  gridKw: "grid_kw",
  boilerKw: "boiler_kw",
  curtailedKw: "curtailed_kw",
  cost: "cost",
} as const;

export const EXPORT_HEADER = "export_kw";

export function unitHeaders(name: string): { on: string; outputKw: string; forcedStop: string } {
  return { on: `${name}_on`, outputKw: `${name}_output_kw`, forcedStop: `${name}_forced_stop` };
}
