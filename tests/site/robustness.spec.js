import { gzipSync } from "node:zlib";
import { allSettled } from "../support/browser.js";
import { FIGURES, expect, figureOn, paintedCanvases, test } from "../support/fixtures.js";
import { seeded } from "../support/random.js";

/** Runs in the page: goes through the cases, a task to each, and lets the last one finish. */
async function throwControls(figure, cases) {
  const garbled = [];
  for (const settings of cases) {
    figure.open(new URLSearchParams(settings));
    await scheduler.postTask(() => {});
    const canvases = [...figure.querySelectorAll("canvas")];
    if (/NaN|undefined(?! )|\binf\b|[{}$]/.test(figure.innerText) || canvases.length === 0 || figure.dataset.state === "error") garbled.push(settings);
  }
  return garbled;
}

for (const { id, params, choices, lists } of FIGURES) {
  test(`${id} survives every control at its ends and at random`, async ({ page, open }) => {
    const random = seeded(id);
    const within = ({ min, max }) => min + random() * (max - min);
    const ends = [...params, ...lists].flatMap(({ name, min, max, length }) => [min, max].map((end) => ({ [name]: length ? `${end}*${length}` : end })));
    const options = choices.flatMap(({ name, options }) => options.map((option) => ({ [name]: option })));
    const mixed = Array.from({ length: 4 }, () => Object.fromEntries(params.map((control) => [control.name, within(control)])));
    await open(`embed/?figure=${id}`);
    const figure = figureOn(page, id);
    for (const cases of [[...ends, ...options], mixed]) {
      expect(await figure.root.evaluate(throwControls, cases)).toEqual([]);
      await expect(figure.root).toHaveAttribute("data-state", "ready", { timeout: 120_000 });
      expect(await figure.root.evaluate(paintedCanvases)).not.toContain(false);
    }
  });
}

test("a failure stays in its figure, and Reset mends it", async ({ page, open, faults }) => {
  await open("primer/");
  const [broken, other] = [figureOn(page, "primer-growth"), figureOn(page, "primer-yield")];
  const plot = await broken.pixels();
  await broken.root.locator("canvas").first().evaluate((canvas) => {
    canvas.getContext("2d").clearRect = function () {
      delete this.clearRect;
      throw new Error("The canvas is lost.");
    };
  });
  await broken.slider("x_0").fill("500");
  await expect(broken.root).toHaveAttribute("data-state", "error");
  expect(faults.splice(0).join()).toContain("The canvas is lost.");
  await other.slide("E", 25);
  await expect(other.root.locator(".sentence")).toContainText("125");
  await broken.root.getByRole("button", { name: "Reset" }).click();
  await broken.ready();
  expect(await broken.pixels()).toBe(plot);
});

for (const chapter of new Set(FIGURES.map((figure) => figure.chapter))) {
  test(`${chapter} needs at most 600 kB, gzipped, for a live figure`, async ({ page, another }) => {
    const sizes = new Map();
    const edit = (path, body) => sizes.set(path, gzipSync(body).length) && body;
    await page.goto(`${(await another({ edit })).url}${chapter}/`);
    await page.locator("bionomic-figure[data-state=ready]").first().waitFor();
    await page.evaluate(() => document.fonts.ready);
    // The paper check asks for this one later, on a timer that a slow machine might reach.
    const needed = [...sizes].filter(([path]) => !path.includes("bionomic-engine"));
    expect(needed.reduce((sum, [, size]) => sum + size, 0)).toBeLessThanOrEqual(600_000);
    await allSettled(page);
  });
}
