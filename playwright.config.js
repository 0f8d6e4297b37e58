import { defineConfig } from "@playwright/test";
import { LAUNCH } from "./tests/support/browser.js";

export default defineConfig({
  testDir: "tests/site",
  forbidOnly: true,
  fullyParallel: true,
  workers: 2,
  reporter: "dot",
  timeout: 180_000,
  expect: { timeout: 20_000 },
  use: { launchOptions: LAUNCH, viewport: { width: 1280, height: 900 }, serviceWorkers: "block" },
});
