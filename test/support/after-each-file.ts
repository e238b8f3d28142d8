import { afterAll } from "vitest";
import { leftovers } from "./setup.js";

afterAll(async () => {
  for (const clear of leftovers.splice(0).reverse()) await clear();
});
