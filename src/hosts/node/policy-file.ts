// Loads a user's policy from a module. Only a command's own flag may name one: never a study file, or a job on Redis.

import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { POLICY_MODULES } from "../../engine/user-policy/modules.js";
import { POLICY_FILE } from "../../model/checks/options.js";
import { checkUserPolicy } from "../../model/checks/policy.js";
import { InputError, messageOf } from "../../model/public/errors.js";
import type { AnyPolicy, UserPolicy } from "../../model/public/user-policy.js";

/** Left alone, a module that waits for nothing would let the process end as if all were well. */
async function importOrFail(url: string): Promise<Record<string, unknown>> {
  let giveUp = (): void => {};
  const idle = new Promise<never>((_, reject) => (giveUp = () => reject(new Error("an await in it never ends."))));
  process.once("beforeExit", giveUp);
  return Promise.race<Record<string, unknown>>([import(url), idle]).finally(() => process.off("beforeExit", giveUp));
}

export async function importPolicy(url: string, place = url): Promise<UserPolicy> {
  const module = await importOrFail(url).catch((error: unknown) => {
    const mend = error instanceof SyntaxError ? `. To see where, run: node --check ${place}` : "";
    throw new InputError(place, `it could not be loaded: ${messageOf(error)}${mend}`);
  });
  const named = Object.values(module).filter((value) => Object(value) === value && "start" in (value as object));
  // CommonJS that was compiled from a module has its default export one level down.
  const main = (module.default as Record<string, unknown> | undefined)?.default ?? module.default;
  const exported = main ?? (named.length === 1 ? named[0] : "start" in module ? module : undefined);
  if (exported === undefined)
    throw new InputError(place, 'it has no default export. Write: export default { name: "mine", start: … }');
  const policy = checkUserPolicy(exported, place);
  POLICY_MODULES.set(policy, url);
  return policy;
}

/** A built-in policy's name is left for the engine to check. */
export async function policyFrom(flag: string): Promise<AnyPolicy> {
  if (!POLICY_FILE.test(flag)) return flag as AnyPolicy;
  if (!existsSync(flag)) throw new InputError(flag, "there is no such file. Check the path after --policy.");
  return importPolicy(pathToFileURL(flag).href, flag);
}

/** A list has commas, but so may a path. */
const listed = (flag: string): string[] => (existsSync(flag) ? [flag] : flag.split(",").map((each) => each.trim()));

export const policiesFrom = (flag: string): Promise<AnyPolicy[]> => Promise.all(listed(flag).map(policyFrom));
export const policyFiles = (flag = ""): string[] => listed(flag).filter((each) => POLICY_FILE.test(each));

/** A repeated flag replaces a list of names, as it always has, but it drops no module. */
export const addPolicies = (flag: string, before?: string): string =>
  before !== undefined && policyFiles(`${before},${flag}`).length > 0 ? `${before},${flag}` : flag;
