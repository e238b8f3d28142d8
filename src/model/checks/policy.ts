// The option `policy`, where it may be one of the user's own.

import { show } from "../helpers/words.js";
import { InputError } from "../public/errors.js";
import type { AnyPolicy, UserPolicy } from "../public/user-policy.js";
import { POLICY_NAMES, type PolicyName } from "../public/vocabulary.js";
import { POLICY_FILE, policySchema } from "./options.js";
import { check } from "./schema.js";

const MOST_NAME_LENGTH = 100;

export const isUserPolicy = (policy: AnyPolicy): policy is UserPolicy => typeof policy !== "string";
export const nameOf = (policy: AnyPolicy): string => (isUserPolicy(policy) ? policy.name : policy);
export const isBuiltIn = (name: string): name is PolicyName => POLICY_NAMES.includes(name as PolicyName);

export function checkUserPolicy(policy: unknown, place: string): UserPolicy {
  const { name, start } = (policy ?? {}) as Record<string, unknown>;
  const lack =
    typeof policy === "function"
      ? "it is a function or a class, and not an object"
      : typeof start !== "function"
        ? "it has no function start"
        : "it has no name";
  if (typeof start !== "function" || typeof name !== "string")
    throw new InputError(place, `${lack}. Give a policy such as { name: "mine", start: () => ({ on }) => on }.`);
  if (name.trim() === "" || name.length > MOST_NAME_LENGTH)
    throw new InputError(place, `its name must have from 1 to ${MOST_NAME_LENGTH} characters.`);
  if (isBuiltIn(name) || name === "best found")
    throw new InputError(place, `${show(name)} is the name of a built-in policy. Choose another.`);
  return policy as UserPolicy;
}

export function checkPolicy(policy: unknown, place = "policy"): AnyPolicy {
  if (typeof policy === "string" && POLICY_FILE.test(policy))
    throw new InputError(place, `${show(policy)} looks like a file. Import it, and pass the policy itself.`);
  const isOwn =
    typeof policy === "function" || (typeof policy === "object" && policy !== null && !Array.isArray(policy));
  return isOwn ? checkUserPolicy(policy, place) : check(policySchema, policy, place);
}

/** One policy or a list, without repeats. */
export function checkPolicies(policy: unknown): AnyPolicy[] {
  if (!Array.isArray(policy)) return [checkPolicy(policy)];
  if (policy.length === 0) throw new InputError("policy", "the list is empty. Name at least one policy.");
  const policies = [...new Set(Array.from(policy, (each, i) => checkPolicy(each, `policy[${i}]`)))];
  const twice = policies.map(nameOf).find((name, i, names) => names.indexOf(name) < i);
  if (twice) throw new InputError("policy", `two policies are called ${show(twice)}. Rename one.`);
  return policies;
}
