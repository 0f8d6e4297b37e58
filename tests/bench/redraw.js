// From a slider's input event until its figure is redrawn and its canvases are rasterised.

import { allSettled } from "../support/browser.js";
import { serve } from "../support/server.js";
import { restingPage } from "./page.js";
import { percentile } from "./statistics.js";

const MOVES = 60;

/**
 * Runs in the page: sweeps the figure's first slider, a move to a frame. With `wholeFrame`, the time also covers
 * the browser's own painting and compositing of the page.
 */
async function sweep(figure, { moves, wholeFrame }) {
  figure.scrollIntoView({ behavior: "instant" });
  const slider = figure.querySelector("input[type=range][name]");
  const nextTask = () => scheduler.postTask(() => {}, { priority: "user-blocking" });
  const times = [];
  for (let move = 0; move < moves; move++) {
    await new Promise(requestAnimationFrame);
    if (!wholeFrame) await nextTask();
    const start = performance.now();
    slider.value = +slider.min + ((slider.max - slider.min) * (move + 0.5)) / moves;
    slider.dispatchEvent(new Event("input"));
    // Drawing takes a few rounds of microtasks. A job, if there is one, goes on.
    if (wholeFrame) await nextTask();
    else for (let round = 0; round < 100; round++) await null;
    if (figure.dataset.state !== "ready" && !figure.querySelector("progress")) throw new Error(`${figure.id} had not finished drawing.`);
    // Canvas calls are only recorded until something needs the pixels; this forces them, and the layout.
    for (const canvas of figure.querySelectorAll("canvas")) canvas.getContext("2d").getImageData(0, 0, 1, 1);
    figure.getBoundingClientRect();
    times.push(performance.now() - start);
  }
  return times;
}

export async function redraw({ browser, site, chapters }) {
  const rows = {};
  for (const chapter of chapters) {
    const page = await restingPage(browser, `${site.url}${chapter}/`);
    const session = await page.context().newCDPSession(page);
    for (const figure of await page.locator("bionomic-figure").all()) {
      const timed = async (rate, wholeFrame = false) => {
        await session.send("Emulation.setCPUThrottlingRate", { rate });
        const times = await figure.evaluate(sweep, { moves: MOVES, wholeFrame });
        await allSettled(page);
        return times;
      };
      const [framed, plain, slowed] = [await timed(1, true), await timed(1), await timed(4)];
      rows[await figure.getAttribute("id")] = { "median ms": percentile(plain, 50), "95th": percentile(plain, 95), "95th, CPU ÷ 4": percentile(slowed, 95), "95th, whole frame": percentile(framed, 95) };
    }
    await page.close();
  }
  console.table(rows);
}

/** This build and the one in the folder `OTHER`, figure by figure and in turn, so that the machine's moods fall on both. */
export async function against({ browser, site, chapters }) {
  if (!process.env.OTHER) return console.log("Skipped: OTHER names no built site.");
  const other = await serve({ root: process.env.OTHER });
  const rows = {};
  for (const chapter of chapters) {
    const pages = [await restingPage(browser, `${other.url}${chapter}/`), await restingPage(browser, `${site.url}${chapter}/`)];
    for (const id of await pages[0].locator("bionomic-figure").evaluateAll((all) => all.map(({ id }) => id))) {
      const times = [[], []];
      for (const side of [0, 1, 1, 0]) {
        times[side].push(...(await pages[side].locator(`#${id}`).evaluate(sweep, { moves: MOVES / 2 })));
        await allSettled(pages[side]);
      }
      const [before, now] = times.map((all) => percentile(all, 50));
      rows[id] = { "other ms": before, "this ms": now, ratio: +(now / before).toFixed(2) };
    }
    await Promise.all(pages.map((page) => page.close()));
  }
  await other.close();
  console.table(rows);
  console.log("median ratio", percentile(Object.values(rows).map(({ ratio }) => ratio), 50));
}
