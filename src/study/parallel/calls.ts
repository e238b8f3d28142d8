// The engine's methods that return at once, as steps, so that a command can run them on a thread and stay responsive.

import { compare } from "../../engine/compare.js";
import { appraise } from "../appraise/appraise.js";
import { worstCase } from "../bounds/worst-case.js";

export const CALLS = { compare, appraise, worstCase };

export interface Call<Name extends keyof typeof CALLS = keyof typeof CALLS> {
  name: Name;
  options: Parameters<(typeof CALLS)[Name]>[1];
}
