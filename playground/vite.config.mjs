import { defineConfig } from "vite";

// The result is static, and can be served from any folder.
export default defineConfig({
  base: "./",
  build: { outDir: "../build/playground", emptyOutDir: true, modulePreload: false, chunkSizeWarningLimit: 1000 },
});
