import { readFileSync } from "node:fs";
import { test as base, expect } from "@playwright/test";
import { allSettled } from "./browser.js";
import { DIST, serve } from "./server.js";

export const FIGURES = JSON.parse(readFileSync(`${DIST}/figures.json`, "utf8"));
export const CHAPTERS = [...new Set(FIGURES.map((figure) => figure.chapter))];
export const PAGES = ["", ...[...CHAPTERS, "lab", "teach", "glossary", "methods"].map((page) => `${page}/`)];
const BLOCKED_ON_PURPOSE = "Service Worker registration blocked by Playwright";

export { expect };

export const test = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const site = await serve();
      await use(site);
      await site.close();
    },
    { scope: "worker" },
  ],

  /** Every test fails on a console error, or on a request to another origin. */
  faults: [
    async ({ page, site }, use) => {
      const faults = [];
      page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
      page.on("pageerror", (error) => faults.push(error.message));
      page.on("request", (request) => {
        const { hostname, protocol } = new URL(request.url());
        if (protocol.startsWith("http") && hostname !== new URL(site.url).hostname) faults.push(request.url());
      });
      await use(faults);
      expect(faults.filter((fault) => fault !== BLOCKED_ON_PURPOSE)).toEqual([]);
    },
    { auto: true },
  ],

  /** Starts more servers, each its own origin, and closes them after the test. */
  // eslint-disable-next-line no-empty-pattern -- as above.
  another: async ({}, use) => {
    const started = [];
    await use(async (options) => started[started.push(await serve(options)) - 1]);
    await Promise.all(started.map((server) => server.close()));
  },

  open: async ({ page, site }, use) => {
    await use(async (path) => {
      await page.goto(site.url + path);
      if (path.startsWith("lab/")) await page.locator("#lab-paths").waitFor();
      await allSettled(page);
    });
  },
});

/** One figure, as a reader handles it. */
export function figureOn(page, id) {
  const root = page.locator(`bionomic-figure[figure="${id}"]`).first();
  const ready = () => expect(root).toHaveAttribute("data-state", "ready");
  const slider = (name) => root.locator(`input[type=range][name="${name}"]`);
  return {
    root,
    ready,
    slider,
    box: (name) => root.locator(`input[data-for="${name}"]`),
    slide: (name, value) => slider(name).fill(String(value)).then(ready),
    setting: async (name) => Number(await slider(name).inputValue()),
    value: async (name) => Number(await root.locator(`[data-quantity="${name}"]`).first().getAttribute("data-value")),
    pixels: (index = 0) => root.locator("canvas").nth(index).evaluate((canvas) => canvas.toDataURL()),
  };
}

/** Presses a button, and returns the file that it saves. */
export async function saved(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return readFileSync(await download.path());
}

/** Whether each of an element's canvases has more on it than a frame. */
export function paintedCanvases(element) {
  return [...(element.shadowRoot ?? element).querySelectorAll("canvas")].map((canvas) => {
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    copy.drawImage(canvas, 0, 0);
    return new Set(new Uint32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer)).size > 20;
  });
}
