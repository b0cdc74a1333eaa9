import { availableParallelism } from "node:os";
import { cloudflareTest } from "@cloudflare/vitest-plugin";
import { defineConfig } from "vitest/config";
import { OFFLINE_WRANGLER } from "./scripts/wrangler.ts";

Object.assign(process.env, OFFLINE_WRANGLER);

// Timeouts only catch hangs. They are generous because a busy machine must not fail a test.
const patience = { testTimeout: 120_000, hookTimeout: 120_000, expect: { poll: { timeout: 30_000 } } };

export default defineConfig({
  test: {
    // Many tests wait on other processes, so there is room for more of them than there are cores.
    maxWorkers: availableParallelism() + 1,
    projects: [
      { test: { name: "node", include: ["test/**/*.test.ts"], exclude: ["test/**/*.workerd.test.ts"], ...patience } },
      {
        plugins: [
          cloudflareTest({
            wrangler: { configPath: "./wrangler.toml" },
            miniflare: { bindings: { TILLWIRE_ADMIN_TOKEN: "test-admin-token" } },
          }),
        ],
        test: { name: "workerd", include: ["test/**/*.workerd.test.ts"], ...patience },
      },
    ],
  },
});
