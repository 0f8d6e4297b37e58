import AxeBuilder from "@axe-core/playwright";
import { CHAPTERS, FIGURES, PAGES, expect, figureOn, paintedCanvases, test } from "../support/fixtures.js";

for (const path of PAGES) {
  test(`/${path} draws every figure, and stays within its folder and within 360 px`, async ({ page, open, site }) => {
    const requests = [];
    page.on("request", (request) => requests.push(request.url()));
    await page.setViewportSize({ width: 360, height: 740 });
    await open(path);
    const figures = await page.locator("bionomic-figure").all();
    expect(figures.length).toBe({ "": 1, "lab/": 5 }[path] ?? FIGURES.filter(({ chapter }) => `${chapter}/` === path).length);
    if (figures.length === 0) expect(requests.filter((url) => url.endsWith(".wasm"))).toEqual([]);
    for (const figure of figures) {
      await expect(figure).toHaveAttribute("data-state", "ready");
      expect(new Set(await figure.evaluate(paintedCanvases))).toEqual(new Set([true]));
    }
    await page.evaluate(() => document.querySelectorAll("article details").forEach((fold) => (fold.open = true)));
    await page.evaluate(() => document.querySelectorAll(".more").forEach((button) => button.click()));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect(await page.locator("main").innerText()).not.toMatch(/NaN|\$|\\[a-z]{3}|\{\{|::/);
    expect(requests.filter((url) => !url.startsWith(site.url))).toEqual([]);
  });

  for (const colorScheme of ["light", "dark"]) {
    test(`/${path} has no axe violation in ${colorScheme}`, async ({ page, open }) => {
      await page.emulateMedia({ colorScheme });
      await open(path);
      const { violations } = await new AxeBuilder({ page }).analyze();
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)).toEqual([]);
    });
  }
}

for (const chapter of CHAPTERS) {
  test(`${chapter} has the sliders that figures.json lists`, async ({ page, open }) => {
    await open(`${chapter}/`);
    for (const { id, params } of FIGURES.filter((figure) => figure.chapter === chapter)) {
      const sliders = await figureOn(page, id).root.locator("input[type=range][name]").evaluateAll((inputs) =>
        inputs.map(({ name, value, min, max }) => ({ name, value: +value, min: +min, max: +max })),
      );
      const isAGame = (await figureOn(page, id).root.locator(".playable").count()) > 0;
      // A game keeps the model's sliders from the player.
      expect(isAGame ? params.filter(({ name }) => sliders.some((slider) => slider.name === name)) : params).toMatchObject(sliders);
    }
  });
}

test("a link opens at its figure", async ({ page, open }) => {
  await open("stage-structure/?stage-structure-taxes.tax=entry#stage-structure-taxes");
  const figure = figureOn(page, "stage-structure-taxes");
  await expect(figure.root.getByRole("radio", { name: "On entry" })).toBeChecked();
  await expect(figure.root.locator("figcaption")).toBeInViewport();
});

test("the theme switch repaints the plots and is remembered", async ({ page, open }) => {
  await open("");
  const figure = figureOn(page, "stage-structure-fishery");
  const light = await figure.pixels(1);
  await page.getByRole("button", { name: "Dark" }).click();
  await expect.poll(() => figure.pixels(1)).not.toBe(light);
  await page.reload();
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
});

test("if the engine cannot be fetched, each figure says so", async ({ page, open, faults }) => {
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 404 }));
  await open("");
  await expect(page.locator("bionomic-figure[data-state=error]")).toContainText("is missing from the site");
  expect(faults.splice(0).join()).toContain("404");
});

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });

  test("the prose, maths, numbers and pictures still read", async ({ page, site }) => {
    await page.goto(`${site.url}stage-structure/`);
    await expect(page.locator("math[display=block]").first()).toBeVisible();
    await expect(page.locator("p [data-quantity=E_MSY]").first().or(page.locator("li [data-quantity=E_MSY]")).first()).toHaveText("8.63");
    await expect(page.locator(".verdict")).toContainText("The fish persist");
    await expect(page.locator(".picture img").first()).toBeVisible();
  });
});
