import { defineConfig } from "vitest/config";
import { stuckFiles } from "./test/support/stuck-files.ts";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    maxWorkers: 2,
    // The source keeps no state between calls, so test files can share its modules.
    isolate: false,
    setupFiles: ["test/support/after-each-file.ts"],
    reporters: ["default", stuckFiles],
    testTimeout: 60_000,
    hookTimeout: 240_000,
  },
});
