import { allSettled } from "../support/browser.js";
import { CHAPTERS, expect, test } from "../support/fixtures.js";

/** Runs in the page: nudges each figure's first slider to and fro. */
async function nudge(figures) {
  for (const slider of figures.map((figure) => figure.querySelector("input[type=range][name]"))) {
    for (const share of [0.3, 0.34, 0.6, 0.58]) {
      slider.value = +slider.min + share * (slider.max - slider.min);
      slider.dispatchEvent(new Event("input"));
      await scheduler.postTask(() => {});
    }
  }
}

/** Runs in the page: the pictures that look different once they have been lost and restored. */
async function stalePictures(figure) {
  const canvases = [...figure.querySelectorAll("canvas")];
  const before = canvases.map((canvas) => canvas.toDataURL());
  for (const canvas of canvases) canvas.getContext("2d").reset();
  for (const canvas of canvases) canvas.dispatchEvent(new Event("contextrestored"));
  await scheduler.postTask(() => {});
  return canvases.flatMap((canvas, index) => (canvas.toDataURL() === before[index] ? [] : [`${figure.id}, picture ${index}`]));
}

for (const [index, chapter] of CHAPTERS.entries()) {
  test.describe(() => {
    test.use({ deviceScaleFactor: [1, 1.25, 2][index % 3] });

    test(`${chapter}: after any moves, a picture is the same as one painted afresh`, async ({ page, open }) => {
      await open(`${chapter}/`);
      const figures = page.locator("bionomic-figure");
      await figures.evaluateAll(nudge);
      await allSettled(page);
      for (const figure of await figures.all()) expect.soft(await figure.evaluate(stalePictures)).toEqual([]);
    });
  });
}
