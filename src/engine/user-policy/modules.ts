// A function cannot be sent to a thread, so a thread imports the policy from where it came.

import type { UserPolicy } from "../../model/public/user-policy.js";

/** The URL of each policy that was loaded from a file. */
export const POLICY_MODULES = new WeakMap<UserPolicy, string>();
