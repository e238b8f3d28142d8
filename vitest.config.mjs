import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["test/**/*.test.ts"], maxWorkers: 3, testTimeout: 60_000, hookTimeout: 240_000 },
});
