import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    maxWorkers: 2,
    // The source keeps no state between calls, so test files can share its modules.
    isolate: false,
    setupFiles: ["test/support/after-each-file.ts"],
    testTimeout: 60_000,
    hookTimeout: 240_000,
  },
});
