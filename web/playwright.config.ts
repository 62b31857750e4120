// Playwright is held at a version that Firefox ESR can follow: later ones ask for media emulation that it lacks.

import { execSync } from "node:child_process";
import { defineConfig } from "@playwright/test";
import { DOWNLOADS, TARGET } from "./tests/page.ts";

/** The system's own browser: the one named by the variable, or else the first of `names` on PATH. */
function browser(variable: string, names: string[]): string {
  const find = `${names.map((name) => `command -v ${name}`).join(" || ")} || echo ${names[0]}`;
  return process.env[variable] ?? execSync(find).toString().trim();
}

const chromium = {
  launchOptions: {
    executablePath: browser("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
    args: ["--disable-gpu", "--disable-quic"],
  },
};

export default defineConfig({
  testDir: "tests",
  outputDir: `${TARGET}/web/test-results`,
  reporter: "list",
  workers: 1,
  forbidOnly: true,
  // The limits only end a test that hangs. Speed is for the benchmark.
  timeout: 180_000,
  expect: { timeout: 15_000 },
  use: { viewport: { width: 1000, height: 600 }, colorScheme: "dark" },
  projects: [
    { name: "chromium", testMatch: "*.test.ts", use: chromium },
    {
      name: "firefox",
      testMatch: "*.test.ts",
      // Playwright drives a stock Firefox through WebDriver BiDi, which cannot do all that these need.
      grepInvert: /@chromium/,
      use: {
        browserName: "firefox",
        channel: "moz-firefox",
        launchOptions: {
          executablePath: browser("FIREFOX", ["firefox-esr", "firefox"]),
          downloadsPath: DOWNLOADS,
        },
      },
    },
    { name: "bench", testMatch: "bench.ts", timeout: 600_000, use: chromium },
  ],
});
