import { expect, figureOn, test } from "../support/fixtures.js";

for (const where of ["in a worker", "on the page, where no worker can start"]) {
  test(`a job shows progress, is overtaken by a newer one, and finishes ${where}`, async ({ page, open }) => {
    if (where !== "in a worker") await page.addInitScript(() => delete window.Worker);
    await open("cod/");
    expect(page.workers().length).toBe(where === "in a worker" ? 1 : 0);
    const figure = figureOn(page, "cod-optimiser");
    const meanwhile = await figure.slider("alpha").evaluate(async (slider) => {
      for (const alpha of [0.1, 0.9, 0.6]) {
        slider.value = alpha;
        slider.dispatchEvent(new Event("input"));
        await new Promise(requestAnimationFrame);
      }
      const element = slider.closest("bionomic-figure");
      return [element.dataset.state, element.querySelectorAll("progress").length];
    });
    expect(meanwhile).toEqual(["computing", 1]);
    await figure.ready();
    expect((await figure.value("value_best")) / 68852).toBeCloseTo(1, 2);
    await expect(page.locator(".tally")).toContainText("in your browser");
  });
}

test("a schedule is drawn by pointer and by keyboard, and kept in the address", async ({ page, open }) => {
  await open("cod/#cod-optimiser");
  const figure = figureOn(page, "cod-optimiser");
  const [canvas, box, before] = [figure.root.locator("canvas").first(), figure.root.locator("[name=schedule]"), await figure.value("value_yours")];
  await canvas.dragTo(canvas, { sourcePosition: { x: 20, y: 180 }, targetPosition: { x: 120, y: 180 } });
  await expect(box).toHaveValue(/^0\*1\d 25\*10\d$/);
  expect(await figure.value("value_yours")).toBeGreaterThan(before);
  for (const key of ["ArrowRight", "ArrowUp", "Shift+ArrowRight"]) await canvas.press(key);
  await expect(box).toHaveValue(/ 35\*2 /);
  await expect(page).toHaveURL(/cod-optimiser\.schedule=0\*1\d_35\*2_25/);
});

test("a heat map reads out its value, and a click loads that point", async ({ page, open }) => {
  await open("cod/#cod-reserves");
  const figure = figureOn(page, "cod-reserves");
  await figure.root.locator("canvas").first().click({ position: { x: 230, y: 190 } });
  await expect.poll(() => figure.setting("alpha2")).toBeLessThan(0.6);
  const shown = Number(await figure.root.locator(".readout b").last().innerText());
  expect(shown / (await figure.value("reserve_profit"))).toBeCloseTo(1, 2);
});
