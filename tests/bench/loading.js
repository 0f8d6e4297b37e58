// A first visit over a slow line, and the memory that a chapter holds.

import { readFileSync } from "node:fs";
import { allSettled } from "../support/browser.js";
import { editMany, holdings, watchWasm } from "../support/editing.js";
import { SAMPLE, lessonPath } from "../support/lessons.js";
import { restingPage } from "./page.js";
import { percentile } from "./statistics.js";

const LINE = { offline: false, latency: 60, downloadThroughput: 9e6 / 8, uploadThroughput: 9e6 / 8 };
const MOVES = 10_000;
/** Chromium takes a while to build each new window, which a reader has open already. */
const WINDOW_OPENING_MS = 2000;

/** Runs in the page, before its own scripts. */
function watchLoading() {
  window.shift = 0;
  new PerformanceObserver((list) => list.getEntries().forEach(({ value }) => (window.shift += value))).observe({ type: "layout-shift", buffered: true });
  const bytes = () => performance.getEntries().reduce((sum, entry) => sum + (entry.encodedBodySize ?? 0), 0);
  addEventListener("change", () => (window.live ??= { ms: performance.now(), bytes: bytes() }));
}

async function visit(browser, address, viewport) {
  const page = await browser.newPage({ viewport });
  const session = await page.context().newCDPSession(page);
  await session.send("Network.enable");
  await session.send("Network.emulateNetworkConditions", LINE);
  await page.addInitScript(watchLoading);
  await page.waitForTimeout(WINDOW_OPENING_MS);
  await page.goto(address);
  await page.locator("bionomic-figure").first().waitFor();
  await allSettled(page);
  const found = await page.evaluate(() => ({ text: performance.getEntriesByName("first-contentful-paint")[0].startTime, ...window.live, shift: window.shift }));
  await page.close();
  return found;
}

export async function loading({ browser, site, chapters }) {
  const rows = {};
  for (const chapter of [...chapters, "lesson"]) {
    const address = site.url + (chapter === "lesson" ? lessonPath(SAMPLE) : `${chapter}/`);
    const runs = [];
    for (const width of [1280, 1280, 1280, 360]) runs.push(await visit(browser, address, { width, height: 900 }));
    const of = (name, rank) => percentile(runs.map((run) => run[name]), rank);
    rows[chapter] = { "text ms": of("text", 50), "live figure ms": of("ms", 50), kB: of("bytes", 100) / 1000, "layout shift": of("shift", 100) };
  }
  console.table(rows);
}

/** Runs in the page. */
async function wiggle(slider, moves) {
  for (let move = 0; move < moves; move++) {
    slider.value = +slider.min + (slider.max - slider.min) * ((move * 0.618) % 1);
    slider.dispatchEvent(new Event("input"));
    await (move % 5 ? scheduler.postTask(() => {}) : new Promise(requestAnimationFrame));
  }
}

/** The private memory of the page's process, in MB: scripts, wasm, workers, canvases and layout. Linux only. */
async function footprint(browser, page) {
  await page.requestGC();
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const sizes = processInfo.filter(({ type }) => type === "renderer").map(({ id }) => /RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))[1]);
  return Math.round(Math.max(...sizes) / 1024);
}

export async function memory({ browser, site, chapters }) {
  const rows = {};
  for (const chapter of chapters) {
    const page = await restingPage(browser, `${site.url}${chapter}/`);
    rows[chapter] = { "MB, loaded": await footprint(browser, page) };
    for (const part of [1, 2, 3, 4]) {
      await page.locator("input[type=range][name]").first().evaluate(wiggle, MOVES / 4);
      rows[chapter][`after ${(part * MOVES) / 4}`] = await footprint(browser, page);
    }
    await page.close();
  }
  console.table(rows);
}

export async function editing({ browser, site }) {
  const page = await browser.newPage();
  await page.addInitScript(watchWasm);
  await page.goto(`${site.url}lab/`);
  const session = await page.context().newCDPSession(page);
  const rows = {};
  for (const edits of [250, 500, 750, 1000]) {
    await editMany(page, edits - 250, edits);
    rows[edits] = { ...(await holdings(page, session)), "process MB": await footprint(browser, page) };
  }
  await page.close();
  console.table(rows);
}
