import { expect, figureOn, paintedCanvases, test } from "../support/fixtures.js";

test("a verdict is announced when it turns, and not on every move", async ({ page, open }) => {
  await open("embed/?figure=stage-structure-equilibria");
  const figure = figureOn(page, "stage-structure-equilibria");
  await figure.root.getByRole("status").filter({ hasText: "stable" }).evaluate((status) => {
    window.said = [];
    new MutationObserver(() => window.said.push(status.textContent)).observe(status, { subtree: true, childList: true, characterData: true });
  });
  for (const effort of [5, 9, 14, 19, 22]) await figure.slide("E", effort);
  expect(await page.evaluate(() => window.said)).toHaveLength(1);
});

test("with reduced motion, a preset jumps and does not glide", async ({ page, open }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await open("embed/?figure=primer-yield");
  const effort = await page.getByRole("button", { name: "MSY" }).evaluate((preset) => {
    preset.click();
    return preset.closest("bionomic-figure").detail.params.E;
  });
  expect(effort).toBe(25);
});

test("every control is reached by Tab, and shows its focus", async ({ page, open }) => {
  await open("embed/?figure=cod-reserves");
  const stops = await page.locator("main :is(a, button, input:not([tabindex='-1'], [type=radio]:not(:checked)), canvas[tabindex]):visible").count();
  for (let stop = 0; stop < stops; stop++) {
    await page.keyboard.press("Tab");
    await expect(page.locator("main :focus:not([type=radio]), main [type=radio]:focus + span")).toHaveCSS("outline-style", "solid");
  }
  await expect(page.getByRole("button", { name: "Open in the Lab" })).toBeFocused();
});

test.describe("zoomed to 400% in forced colours", () => {
  test.use({ viewport: { width: 320, height: 256 }, deviceScaleFactor: 4, forcedColors: "active" });

  for (const path of ["primer/", "lab/"]) {
    test(`/${path} reflows, and its plots stay sharp`, async ({ page, open }) => {
      await open(path);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
      const figure = page.locator("bionomic-figure").first();
      expect(await figure.evaluate(paintedCanvases)).toEqual([true, true]);
      expect(await figure.locator("canvas").first().evaluate((canvas) => canvas.width / canvas.clientWidth)).toBe(4);
    });
  }
});
